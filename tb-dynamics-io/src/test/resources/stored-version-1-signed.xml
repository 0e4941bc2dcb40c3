<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="signed" name="signed" substanceUnits="item" extentUnits="item">
    <annotation>
      <declarations xmlns="urn:tbdynamics:sbml" version="1" negative="true" digest="63bb5b65c677fee17db5de0cb116302c">
        <compartment name="S"/>
        <compartment name="I"/>
        <reservoir name="X"/>
        <species name="S_a"/>
        <species name="S_b"/>
        <species name="I_a"/>
        <species name="I_b"/>
        <species name="X"/>
        <initial compartment="I" value="10"/>
        <initial compartment="S" value="90"/>
        <initial compartment="X" value="-0.30000000000000004"/>
        <parameter name="tiny"/>
        <parameter name="huge"/>
        <parameter name="k" replaced="true" interpolation="LINEAR">
          <point time="-1" value="0.2"/>
          <point time="2" value="0.9"/>
        </parameter>
        <parameter name="r" replaced="true" value="0.5"/>
        <parameter name="k_région_a" id="k_region_a" description="k in région a"/>
        <parameter name="k_région_b" id="k_region_b" description="k in région b"/>
        <parameter name="r_région_a" id="r_region_a" description="r in région a" interpolation="STEP">
          <point time="-1" value="0.2"/>
          <point time="2" value="0.9"/>
        </parameter>
        <parameter name="r_région_b" id="r_region_b" description="r in région b"/>
        <definition name="N" value="S + 2 * I"/>
        <definition name="λ" id="lambda" value="-2^2 + 2^3^0.5 - 8 / 4 / 2 - .5E0 + max(cos(t), exp(-t), 0.1) + (t &lt; 1 || t != 7 &amp;&amp; t == 9)"/>
        <constraint condition="S &gt; -1"/>
        <flow name="S-&gt;I" kind="INFECTION" from="S">
          <to compartment="I"/>
          <incidence form="STANDARD" transmission="2" infectious="I" modifier="N"/>
        </flow>
        <flow name="I-&gt;S" kind="TRANSITION" from="I" rate="r">
          <to compartment="S"/>
        </flow>
        <flow name="I-&gt;" kind="OUTFLOW" from="I" rate="k"/>
        <flow name="-&gt;X" kind="GENERAL" rate="λ">
          <to compartment="X"/>
        </flow>
        <flow name="X-&gt;" kind="GENERAL" from="X" rate="X / 3"/>
        <strata name="région">
          <item text="a"/>
          <item text="b"/>
          <rule kind="only" subject="S"/>
          <rule kind="only" subject="I"/>
          <rule kind="values" subject="k" numbers="0.1 0.3"/>
          <rule kind="values" subject="r" numbers="1 2"/>
          <rule kind="shares" numbers="0.25 0.75"/>
        </strata>
      </declarations>
    </annotation>
    <listOfFunctionDefinitions>
      <functionDefinition id="per_head">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><lambda><bvar><ci>size</ci></bvar><piecewise><piece><cn>0</cn><apply><eq/><ci>size</ci><cn>0</cn></apply></piece><otherwise><apply><divide/><cn>1</cn><ci>size</ci></apply></otherwise></piecewise></lambda></math>
      </functionDefinition>
    </listOfFunctionDefinitions>
    <listOfCompartments>
      <compartment id="population" size="1" units="dimensionless" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="S_a" compartment="population" initialAmount="22.5" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_b" compartment="population" initialAmount="67.5" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I_a" compartment="population" initialAmount="2.5" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I_b" compartment="population" initialAmount="7.5" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="X" compartment="population" initialAmount="-0.30000000000000004" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="tiny" value="4.9e-324" constant="true"/>
      <parameter id="huge" value="-1.7976931348623157e308" constant="true"/>
      <parameter id="k_region_a" name="k in région a" value="0.1" constant="true"/>
      <parameter id="k_region_b" name="k in région b" value="0.3" constant="true"/>
      <parameter id="r_region_a" name="r in région a" constant="false"/>
      <parameter id="r_region_b" name="r in région b" value="2" constant="true"/>
      <parameter id="S" constant="false"/>
      <parameter id="I" constant="false"/>
      <parameter id="N" constant="false"/>
      <parameter id="lambda" name="λ" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="r_region_a">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>0.2</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>-1</cn></apply></piece><piece><cn>0.2</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>2</cn></apply></piece><otherwise><cn>0.9</cn></otherwise></piecewise></math>
      </assignmentRule>
      <assignmentRule variable="S">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>S_a</ci><ci>S_b</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="I">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>I_a</ci><ci>I_b</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="N">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>S</ci><apply><times/><cn>2</cn><ci>I</ci></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="lambda">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><minus/><apply><power/><cn>2</cn><cn>2</cn></apply></apply><apply><power/><cn>2</cn><apply><power/><cn>3</cn><cn>0.5</cn></apply></apply><apply><minus/><apply><divide/><cn>8</cn><apply><times/><cn>4</cn><cn>2</cn></apply></apply></apply><cn>-0.5</cn><apply><max/><apply><max/><apply><cos/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol></apply><apply><exp/><apply><minus/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol></apply></apply></apply><cn>0.1</cn></apply><piecewise><piece><cn>1</cn><apply><or/><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>1</cn></apply><apply><and/><apply><neq/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>7</cn></apply><apply><eq/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>9</cn></apply></apply></apply></piece><otherwise><cn>0</cn></otherwise></piecewise></apply></math>
      </assignmentRule>
    </listOfRules>
    <listOfConstraints>
      <constraint>
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><gt/><ci>S</ci><cn>-1</cn></apply></math>
      </constraint>
    </listOfConstraints>
    <listOfReactions>
      <reaction id="S_to_I_S_a" name="S-&gt;I" reversible="true">
        <listOfReactants>
          <speciesReference species="S_a" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="I_a" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>2</cn><ci>S_a</ci><ci>I</ci><apply><ci>per_head</ci><ci>N</ci></apply></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="S_to_I_S_b" name="S-&gt;I" reversible="true">
        <listOfReactants>
          <speciesReference species="S_b" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="I_b" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>2</cn><ci>S_b</ci><ci>I</ci><apply><ci>per_head</ci><ci>N</ci></apply></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="I_to_S_I_a" name="I-&gt;S" reversible="true">
        <listOfReactants>
          <speciesReference species="I_a" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_a" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>r_region_a</ci><ci>I_a</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="I_to_S_I_b" name="I-&gt;S" reversible="true">
        <listOfReactants>
          <speciesReference species="I_b" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_b" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>r_region_b</ci><ci>I_b</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="I_to__I_a" name="I-&gt;" reversible="true">
        <listOfReactants>
          <speciesReference species="I_a" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k_region_a</ci><ci>I_a</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="I_to__I_b" name="I-&gt;" reversible="true">
        <listOfReactants>
          <speciesReference species="I_b" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k_region_b</ci><ci>I_b</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="into_X" name="-&gt;X" reversible="true">
        <listOfProducts>
          <speciesReference species="X" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><ci>lambda</ci></math>
        </kineticLaw>
      </reaction>
      <reaction id="X_out" name="X-&gt;" reversible="true">
        <listOfReactants>
          <speciesReference species="X" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><ci>X</ci><cn>3</cn></apply></math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>

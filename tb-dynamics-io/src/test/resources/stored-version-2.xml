<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="SEIS___first___second" name="SEIS / first / second" substanceUnits="item" extentUnits="item">
    <annotation>
      <declarations xmlns="urn:tbdynamics:sbml" version="2" digest="9ffa4c0341730b5f708d116a53c9c7c0">
        <compartment name="S"/>
        <compartment name="E"/>
        <compartment name="I"/>
        <reservoir name="on"/>
        <counter name="C"/>
        <counter name="D"/>
        <stages compartment="E" count="3"/>
        <species name="S_0_4"/>
        <species name="S_5_14"/>
        <species name="S_15plus"/>
        <species name="E_0_4_stage1"/>
        <species name="E_0_4_stage2" computed="true"/>
        <species name="E_0_4_stage3"/>
        <species name="E_5_14_stage1"/>
        <species name="E_5_14_stage2" computed="true"/>
        <species name="E_5_14_stage3"/>
        <species name="E_15plus_stage1"/>
        <species name="E_15plus_stage2" computed="true"/>
        <species name="E_15plus_stage3"/>
        <species name="I_0_4"/>
        <species name="I_5_14"/>
        <species name="I_15plus"/>
        <species name="on"/>
        <species name="C_0_4"/>
        <species name="C_5_14"/>
        <species name="C_15plus"/>
        <species name="D_0_4"/>
        <species name="D_5_14"/>
        <species name="D_15plus"/>
        <initial compartment="E_stage2" formula="100 * k"/>
        <initial compartment="E" value="300"/>
        <initial compartment="I" value="40"/>
        <initial compartment="S" value="5000"/>
        <parameter name="k"/>
        <parameter name="r_before"/>
        <parameter name="r_change1"/>
        <parameter name="r_change2"/>
        <definition name="r_after1" value="if(t &lt; (1), r_before, if(t &lt; (2), (((2) - t) * r_before + (t - (1)) * r_change1 * r_before) / ((2) - (1)), r_change1 * r_before))"/>
        <definition name="r" value="if(t &lt; (3), r_after1, r_change2 * r_after1)"/>
        <flow name="-&gt;S" kind="INFLOW" rate="100">
          <to compartment="S"/>
        </flow>
        <flow name="S-&gt;E" kind="INFECTION" from="S">
          <to compartment="E"/>
          <incidence form="STANDARD" transmission="3" infectious="I" modifier="N"/>
        </flow>
        <flow name="E-&gt;I" kind="TRANSITION" from="E" rate="k">
          <to compartment="I"/>
        </flow>
        <flow name="I-&gt;S" kind="TRANSITION" from="I" rate="r">
          <to compartment="S"/>
        </flow>
        <flow name="mortality" kind="MORTALITY" rate="0.02"/>
        <flow name="E-&gt;C" kind="SHEDDING" from="E" rate="k">
          <to compartment="C"/>
        </flow>
        <flow name="I-&gt;D" kind="TRANSITION" from="I" rate="0.2">
          <to compartment="D"/>
        </flow>
        <flow name="I-&gt;" kind="OUTFLOW" from="I" rate="0.5 * on"/>
        <jump name="alert" when="I &gt; 45" priority="1 + k">
          <set compartment="on" value="1"/>
        </jump>
        <jump name="new year" when="t &gt;= 2" cancellable="true">
          <set compartment="C" value="0"/>
        </jump>
        <jump name="round" when="t &gt;= 3">
          <set compartment="E_0_4" value="E_0_4 / 2 + 1"/>
        </jump>
        <strata name="age">
          <item text="0-4"/>
          <item text="5-14"/>
          <item text="15+"/>
          <rule kind="move" subject="ageing">
            <item text="0-4"/>
            <item text="5-14"/>
            <item text="k"/>
          </rule>
          <rule kind="move" subject="ageing">
            <item text="5-14"/>
            <item text="15+"/>
            <item text="0.1"/>
          </rule>
          <rule kind="shares" numbers="0.1 0.2 0.7"/>
          <rule kind="assumedShares" numbers="0.0625 0.125 0.8125"/>
          <rule kind="newborns"/>
          <rule kind="unitsPerYear" numbers="12"/>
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
      <species id="S_0_4" compartment="population" initialAmount="500" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_5_14" compartment="population" initialAmount="1000" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_15plus" compartment="population" initialAmount="3500" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E_0_4_stage1" compartment="population" initialAmount="30" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E_0_4_stage2" compartment="population" initialAmount="4" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E_0_4_stage3" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E_5_14_stage1" compartment="population" initialAmount="60" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E_5_14_stage2" compartment="population" initialAmount="8" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E_5_14_stage3" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E_15plus_stage1" compartment="population" initialAmount="210" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E_15plus_stage2" compartment="population" initialAmount="28" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E_15plus_stage3" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I_0_4" compartment="population" initialAmount="4" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I_5_14" compartment="population" initialAmount="8" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I_15plus" compartment="population" initialAmount="28" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="on" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C_0_4" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C_5_14" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C_15plus" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="D_0_4" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="D_5_14" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="D_15plus" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k" value="0.4" constant="true"/>
      <parameter id="r_before" value="0.8" constant="true"/>
      <parameter id="r_change1" value="2" constant="true"/>
      <parameter id="r_change2" value="1.5" constant="true"/>
      <parameter id="N" constant="false"/>
      <parameter id="r_after1" constant="false"/>
      <parameter id="r" constant="false"/>
      <parameter id="S" constant="false"/>
      <parameter id="E_0_4" constant="false"/>
      <parameter id="E_stage1" constant="false"/>
      <parameter id="E" constant="false"/>
      <parameter id="E_stage2" constant="false"/>
      <parameter id="E_stage3" constant="false"/>
      <parameter id="E_5_14" constant="false"/>
      <parameter id="E_15plus" constant="false"/>
      <parameter id="I" constant="false"/>
      <parameter id="C" constant="false"/>
      <parameter id="D" constant="false"/>
    </listOfParameters>
    <listOfInitialAssignments>
      <initialAssignment symbol="E_0_4_stage2">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.1</cn><apply><times/><cn>100</cn><ci>k</ci></apply></apply></math>
      </initialAssignment>
      <initialAssignment symbol="E_5_14_stage2">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.2</cn><apply><times/><cn>100</cn><ci>k</ci></apply></apply></math>
      </initialAssignment>
      <initialAssignment symbol="E_15plus_stage2">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.7</cn><apply><times/><cn>100</cn><ci>k</ci></apply></apply></math>
      </initialAssignment>
    </listOfInitialAssignments>
    <listOfRules>
      <assignmentRule variable="N">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>S_0_4</ci><ci>S_5_14</ci><ci>S_15plus</ci><ci>E_0_4_stage1</ci><ci>E_0_4_stage2</ci><ci>E_0_4_stage3</ci><ci>E_5_14_stage1</ci><ci>E_5_14_stage2</ci><ci>E_5_14_stage3</ci><ci>E_15plus_stage1</ci><ci>E_15plus_stage2</ci><ci>E_15plus_stage3</ci><ci>I_0_4</ci><ci>I_5_14</ci><ci>I_15plus</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="r_after1">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><ci>r_before</ci><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>1</cn></apply></piece><otherwise><piecewise><piece><apply><divide/><apply><plus/><apply><times/><apply><plus/><cn>2</cn><apply><minus/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol></apply></apply><ci>r_before</ci></apply><apply><times/><apply><plus/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>-1</cn></apply><ci>r_change1</ci><ci>r_before</ci></apply></apply><apply><plus/><cn>2</cn><cn>-1</cn></apply></apply><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>2</cn></apply></piece><otherwise><apply><times/><ci>r_change1</ci><ci>r_before</ci></apply></otherwise></piecewise></otherwise></piecewise></math>
      </assignmentRule>
      <assignmentRule variable="r">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><ci>r_after1</ci><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>3</cn></apply></piece><otherwise><apply><times/><ci>r_change2</ci><ci>r_after1</ci></apply></otherwise></piecewise></math>
      </assignmentRule>
      <assignmentRule variable="S">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>S_0_4</ci><ci>S_5_14</ci><ci>S_15plus</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="E_0_4">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>E_0_4_stage1</ci><ci>E_0_4_stage2</ci><ci>E_0_4_stage3</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="E_stage1">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>E_0_4_stage1</ci><ci>E_5_14_stage1</ci><ci>E_15plus_stage1</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="E">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>E_0_4_stage1</ci><ci>E_0_4_stage2</ci><ci>E_0_4_stage3</ci><ci>E_5_14_stage1</ci><ci>E_5_14_stage2</ci><ci>E_5_14_stage3</ci><ci>E_15plus_stage1</ci><ci>E_15plus_stage2</ci><ci>E_15plus_stage3</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="E_stage2">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>E_0_4_stage2</ci><ci>E_5_14_stage2</ci><ci>E_15plus_stage2</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="E_stage3">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>E_0_4_stage3</ci><ci>E_5_14_stage3</ci><ci>E_15plus_stage3</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="E_5_14">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>E_5_14_stage1</ci><ci>E_5_14_stage2</ci><ci>E_5_14_stage3</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="E_15plus">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>E_15plus_stage1</ci><ci>E_15plus_stage2</ci><ci>E_15plus_stage3</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="I">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>I_0_4</ci><ci>I_5_14</ci><ci>I_15plus</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="C">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>C_0_4</ci><ci>C_5_14</ci><ci>C_15plus</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="D">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>D_0_4</ci><ci>D_5_14</ci><ci>D_15plus</ci></apply></math>
      </assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="into_S" name="-&gt;S" reversible="false">
        <listOfProducts>
          <speciesReference species="S_0_4" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>100</cn></math>
        </kineticLaw>
      </reaction>
      <reaction id="S_to_E_S_0_4" name="S-&gt;E" reversible="false">
        <listOfReactants>
          <speciesReference species="S_0_4" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_0_4_stage1" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>3</cn><ci>S_0_4</ci><ci>I</ci><apply><ci>per_head</ci><ci>N</ci></apply></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="S_to_E_S_5_14" name="S-&gt;E" reversible="false">
        <listOfReactants>
          <speciesReference species="S_5_14" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_5_14_stage1" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>3</cn><ci>S_5_14</ci><ci>I</ci><apply><ci>per_head</ci><ci>N</ci></apply></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="S_to_E_S_15plus" name="S-&gt;E" reversible="false">
        <listOfReactants>
          <speciesReference species="S_15plus" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_15plus_stage1" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>3</cn><ci>S_15plus</ci><ci>I</ci><apply><ci>per_head</ci><ci>N</ci></apply></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_to_I_E_0_4_stage3" name="E-&gt;I" reversible="false">
        <listOfReactants>
          <speciesReference species="E_0_4_stage3" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="I_0_4" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><times/><cn>3</cn><ci>k</ci></apply><ci>E_0_4_stage3</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_to_I_E_5_14_stage3" name="E-&gt;I" reversible="false">
        <listOfReactants>
          <speciesReference species="E_5_14_stage3" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="I_5_14" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><times/><cn>3</cn><ci>k</ci></apply><ci>E_5_14_stage3</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_to_I_E_15plus_stage3" name="E-&gt;I" reversible="false">
        <listOfReactants>
          <speciesReference species="E_15plus_stage3" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="I_15plus" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><times/><cn>3</cn><ci>k</ci></apply><ci>E_15plus_stage3</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="I_to_S_I_0_4" name="I-&gt;S" reversible="false">
        <listOfReactants>
          <speciesReference species="I_0_4" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_0_4" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>r</ci><ci>I_0_4</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="I_to_S_I_5_14" name="I-&gt;S" reversible="false">
        <listOfReactants>
          <speciesReference species="I_5_14" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_5_14" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>r</ci><ci>I_5_14</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="I_to_S_I_15plus" name="I-&gt;S" reversible="false">
        <listOfReactants>
          <speciesReference species="I_15plus" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_15plus" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>r</ci><ci>I_15plus</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_S_0_4" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="S_0_4" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.02</cn><ci>S_0_4</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_S_5_14" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="S_5_14" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.02</cn><ci>S_5_14</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_S_15plus" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="S_15plus" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.02</cn><ci>S_15plus</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_E_0_4_stage1" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="E_0_4_stage1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.02</cn><ci>E_0_4_stage1</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_E_0_4_stage2" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="E_0_4_stage2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.02</cn><ci>E_0_4_stage2</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_E_0_4_stage3" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="E_0_4_stage3" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.02</cn><ci>E_0_4_stage3</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_E_5_14_stage1" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="E_5_14_stage1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.02</cn><ci>E_5_14_stage1</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_E_5_14_stage2" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="E_5_14_stage2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.02</cn><ci>E_5_14_stage2</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_E_5_14_stage3" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="E_5_14_stage3" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.02</cn><ci>E_5_14_stage3</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_E_15plus_stage1" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="E_15plus_stage1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.02</cn><ci>E_15plus_stage1</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_E_15plus_stage2" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="E_15plus_stage2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.02</cn><ci>E_15plus_stage2</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_E_15plus_stage3" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="E_15plus_stage3" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.02</cn><ci>E_15plus_stage3</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_I_0_4" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="I_0_4" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.02</cn><ci>I_0_4</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_I_5_14" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="I_5_14" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.02</cn><ci>I_5_14</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_I_15plus" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="I_15plus" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.02</cn><ci>I_15plus</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_to_C_E_0_4_stage1" name="E-&gt;C" reversible="false">
        <listOfProducts>
          <speciesReference species="C_0_4" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="E_0_4_stage1"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k</ci><ci>E_0_4_stage1</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_to_C_E_0_4_stage2" name="E-&gt;C" reversible="false">
        <listOfProducts>
          <speciesReference species="C_0_4" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="E_0_4_stage2"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k</ci><ci>E_0_4_stage2</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_to_C_E_0_4_stage3" name="E-&gt;C" reversible="false">
        <listOfProducts>
          <speciesReference species="C_0_4" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="E_0_4_stage3"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k</ci><ci>E_0_4_stage3</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_to_C_E_5_14_stage1" name="E-&gt;C" reversible="false">
        <listOfProducts>
          <speciesReference species="C_5_14" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="E_5_14_stage1"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k</ci><ci>E_5_14_stage1</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_to_C_E_5_14_stage2" name="E-&gt;C" reversible="false">
        <listOfProducts>
          <speciesReference species="C_5_14" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="E_5_14_stage2"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k</ci><ci>E_5_14_stage2</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_to_C_E_5_14_stage3" name="E-&gt;C" reversible="false">
        <listOfProducts>
          <speciesReference species="C_5_14" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="E_5_14_stage3"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k</ci><ci>E_5_14_stage3</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_to_C_E_15plus_stage1" name="E-&gt;C" reversible="false">
        <listOfProducts>
          <speciesReference species="C_15plus" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="E_15plus_stage1"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k</ci><ci>E_15plus_stage1</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_to_C_E_15plus_stage2" name="E-&gt;C" reversible="false">
        <listOfProducts>
          <speciesReference species="C_15plus" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="E_15plus_stage2"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k</ci><ci>E_15plus_stage2</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_to_C_E_15plus_stage3" name="E-&gt;C" reversible="false">
        <listOfProducts>
          <speciesReference species="C_15plus" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="E_15plus_stage3"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k</ci><ci>E_15plus_stage3</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="I_to_D_I_0_4" name="I-&gt;D" reversible="false">
        <listOfReactants>
          <speciesReference species="I_0_4" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="D_0_4" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.2</cn><ci>I_0_4</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="I_to_D_I_5_14" name="I-&gt;D" reversible="false">
        <listOfReactants>
          <speciesReference species="I_5_14" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="D_5_14" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.2</cn><ci>I_5_14</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="I_to_D_I_15plus" name="I-&gt;D" reversible="false">
        <listOfReactants>
          <speciesReference species="I_15plus" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="D_15plus" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.2</cn><ci>I_15plus</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="I_to__I_0_4" name="I-&gt;" reversible="false">
        <listOfReactants>
          <speciesReference species="I_0_4" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfModifiers>
          <modifierSpeciesReference species="on"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><times/><cn>0.5</cn><ci>on</ci></apply><ci>I_0_4</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="I_to__I_5_14" name="I-&gt;" reversible="false">
        <listOfReactants>
          <speciesReference species="I_5_14" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfModifiers>
          <modifierSpeciesReference species="on"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><times/><cn>0.5</cn><ci>on</ci></apply><ci>I_5_14</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="I_to__I_15plus" name="I-&gt;" reversible="false">
        <listOfReactants>
          <speciesReference species="I_15plus" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfModifiers>
          <modifierSpeciesReference species="on"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><times/><cn>0.5</cn><ci>on</ci></apply><ci>I_15plus</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_stages_E_0_4_stage1" name="E:stages" reversible="false">
        <listOfReactants>
          <speciesReference species="E_0_4_stage1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_0_4_stage2" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><times/><cn>3</cn><ci>k</ci></apply><ci>E_0_4_stage1</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_stages_E_0_4_stage2" name="E:stages" reversible="false">
        <listOfReactants>
          <speciesReference species="E_0_4_stage2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_0_4_stage3" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><times/><cn>3</cn><ci>k</ci></apply><ci>E_0_4_stage2</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_stages_E_5_14_stage1" name="E:stages" reversible="false">
        <listOfReactants>
          <speciesReference species="E_5_14_stage1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_5_14_stage2" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><times/><cn>3</cn><ci>k</ci></apply><ci>E_5_14_stage1</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_stages_E_5_14_stage2" name="E:stages" reversible="false">
        <listOfReactants>
          <speciesReference species="E_5_14_stage2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_5_14_stage3" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><times/><cn>3</cn><ci>k</ci></apply><ci>E_5_14_stage2</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_stages_E_15plus_stage1" name="E:stages" reversible="false">
        <listOfReactants>
          <speciesReference species="E_15plus_stage1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_15plus_stage2" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><times/><cn>3</cn><ci>k</ci></apply><ci>E_15plus_stage1</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_stages_E_15plus_stage2" name="E:stages" reversible="false">
        <listOfReactants>
          <speciesReference species="E_15plus_stage2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_15plus_stage3" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><times/><cn>3</cn><ci>k</ci></apply><ci>E_15plus_stage2</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="ageing_S_0_4" name="ageing" reversible="false">
        <listOfReactants>
          <speciesReference species="S_0_4" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_5_14" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><divide/><ci>k</ci><cn>12</cn></apply><ci>S_0_4</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="ageing_E_0_4_stage1" name="ageing" reversible="false">
        <listOfReactants>
          <speciesReference species="E_0_4_stage1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_5_14_stage1" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><divide/><ci>k</ci><cn>12</cn></apply><ci>E_0_4_stage1</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="ageing_E_0_4_stage2" name="ageing" reversible="false">
        <listOfReactants>
          <speciesReference species="E_0_4_stage2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_5_14_stage2" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><divide/><ci>k</ci><cn>12</cn></apply><ci>E_0_4_stage2</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="ageing_E_0_4_stage3" name="ageing" reversible="false">
        <listOfReactants>
          <speciesReference species="E_0_4_stage3" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_5_14_stage3" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><divide/><ci>k</ci><cn>12</cn></apply><ci>E_0_4_stage3</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="ageing_I_0_4" name="ageing" reversible="false">
        <listOfReactants>
          <speciesReference species="I_0_4" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="I_5_14" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><divide/><ci>k</ci><cn>12</cn></apply><ci>I_0_4</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="ageing_S_5_14" name="ageing" reversible="false">
        <listOfReactants>
          <speciesReference species="S_5_14" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_15plus" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><divide/><cn>0.1</cn><cn>12</cn></apply><ci>S_5_14</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="ageing_E_5_14_stage1" name="ageing" reversible="false">
        <listOfReactants>
          <speciesReference species="E_5_14_stage1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_15plus_stage1" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><divide/><cn>0.1</cn><cn>12</cn></apply><ci>E_5_14_stage1</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="ageing_E_5_14_stage2" name="ageing" reversible="false">
        <listOfReactants>
          <speciesReference species="E_5_14_stage2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_15plus_stage2" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><divide/><cn>0.1</cn><cn>12</cn></apply><ci>E_5_14_stage2</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="ageing_E_5_14_stage3" name="ageing" reversible="false">
        <listOfReactants>
          <speciesReference species="E_5_14_stage3" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_15plus_stage3" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><divide/><cn>0.1</cn><cn>12</cn></apply><ci>E_5_14_stage3</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="ageing_I_5_14" name="ageing" reversible="false">
        <listOfReactants>
          <speciesReference species="I_5_14" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="I_15plus" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><divide/><cn>0.1</cn><cn>12</cn></apply><ci>I_5_14</ci></apply></math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
    <listOfEvents>
      <event id="alert" name="alert" useValuesFromTriggerTime="true">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><gt/><ci>I</ci><cn>45</cn></apply></math>
        </trigger>
        <priority>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><cn>1</cn><ci>k</ci></apply></math>
        </priority>
        <listOfEventAssignments>
          <eventAssignment variable="on">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event id="new_year" name="new year" useValuesFromTriggerTime="true">
        <trigger initialValue="false" persistent="false">
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><geq/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>2</cn></apply></math>
        </trigger>
        <listOfEventAssignments>
          <eventAssignment variable="C_0_4">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>0</cn></math>
          </eventAssignment>
          <eventAssignment variable="C_5_14">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>0</cn></math>
          </eventAssignment>
          <eventAssignment variable="C_15plus">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>0</cn></math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event id="round" name="round" useValuesFromTriggerTime="true">
        <trigger initialValue="false" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><geq/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>3</cn></apply></math>
        </trigger>
        <listOfEventAssignments>
          <eventAssignment variable="E_0_4_stage1">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><apply><plus/><apply><divide/><ci>E_0_4_stage1</ci><cn>2</cn></apply><cn>1</cn></apply><apply><geq/><cn>1</cn><cn>0</cn></apply></piece><otherwise><apply><divide/><apply><times/><ci>E_0_4_stage1</ci><apply><plus/><apply><divide/><ci>E_0_4</ci><cn>2</cn></apply><cn>1</cn></apply></apply><ci>E_0_4</ci></apply></otherwise></piecewise></math>
          </eventAssignment>
          <eventAssignment variable="E_0_4_stage2">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><apply><divide/><ci>E_0_4_stage2</ci><cn>2</cn></apply><apply><geq/><cn>1</cn><cn>0</cn></apply></piece><otherwise><apply><divide/><apply><times/><ci>E_0_4_stage2</ci><apply><plus/><apply><divide/><ci>E_0_4</ci><cn>2</cn></apply><cn>1</cn></apply></apply><ci>E_0_4</ci></apply></otherwise></piecewise></math>
          </eventAssignment>
          <eventAssignment variable="E_0_4_stage3">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><apply><divide/><ci>E_0_4_stage3</ci><cn>2</cn></apply><apply><geq/><cn>1</cn><cn>0</cn></apply></piece><otherwise><apply><divide/><apply><times/><ci>E_0_4_stage3</ci><apply><plus/><apply><divide/><ci>E_0_4</ci><cn>2</cn></apply><cn>1</cn></apply></apply><ci>E_0_4</ci></apply></otherwise></piecewise></math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
    </listOfEvents>
  </model>
</sbml>

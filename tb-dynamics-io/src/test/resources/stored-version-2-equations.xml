<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="as_printed" name="as printed" substanceUnits="item" extentUnits="item">
    <annotation>
      <declarations xmlns="urn:tbdynamics:sbml" version="2" digest="008c894476d8e3805632077b9a5b86f6">
        <compartment name="S"/>
        <compartment name="E"/>
        <compartment name="I"/>
        <counter name="C"/>
        <stages compartment="E" count="2"/>
        <species name="S"/>
        <species name="E_stage1"/>
        <species name="E_stage2"/>
        <species name="I"/>
        <species name="C"/>
        <initial compartment="I" value="40"/>
        <initial compartment="S" value="5000"/>
        <parameter name="k"/>
        <parameter name="r"/>
        <parameter name="p"/>
        <parameter name="mu"/>
        <equation compartment="I" value="p * 3 * S * I / N + k * E - (r + mu + 0.2) * I"/>
        <equation compartment="E" value="(1 - p) * 3 * S * I / N - (k + mu) * E"/>
        <equation compartment="S" value="100 + r * I - S * (3 * I / N + mu)"/>
        <equation compartment="C" value="k * E"/>
      </declarations>
    </annotation>
    <listOfCompartments>
      <compartment id="population" size="1" units="dimensionless" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="S" compartment="population" initialAmount="5000" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E_stage1" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E_stage2" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I" compartment="population" initialAmount="40" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k" value="0.4" constant="true"/>
      <parameter id="r" value="0.8" constant="true"/>
      <parameter id="p" value="0.1" constant="true"/>
      <parameter id="mu" value="0.02" constant="true"/>
      <parameter id="N" constant="false"/>
      <parameter id="E" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="N">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>S</ci><ci>E_stage1</ci><ci>E_stage2</ci><ci>I</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="E">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>E_stage1</ci><ci>E_stage2</ci></apply></math>
      </assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="into_S" name="-&gt;S" reversible="false">
        <listOfProducts>
          <speciesReference species="S" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>100</cn></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_to_C_C" name="E-&gt;C" reversible="false">
        <listOfProducts>
          <speciesReference species="C" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="E_stage1"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k</ci><ci>E_stage1</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_to_C_C_2" name="E-&gt;C" reversible="false">
        <listOfProducts>
          <speciesReference species="C" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="E_stage2"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k</ci><ci>E_stage2</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="S_to_I_E_I" name="S-&gt;I|E" reversible="false">
        <listOfReactants>
          <speciesReference species="S" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="I" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>p</ci><apply><divide/><apply><times/><cn>3</cn><ci>S</ci><ci>I</ci></apply><ci>N</ci></apply></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="S_to_I_E_E_stage1" name="S-&gt;I|E" reversible="false">
        <listOfReactants>
          <speciesReference species="S" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_stage1" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="I"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><plus/><cn>1</cn><apply><minus/><ci>p</ci></apply></apply><apply><divide/><apply><times/><cn>3</cn><ci>S</ci><ci>I</ci></apply><ci>N</ci></apply></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_to_I" name="E-&gt;I" reversible="false">
        <listOfReactants>
          <speciesReference species="E_stage2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="I" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><times/><cn>2</cn><ci>k</ci></apply><ci>E_stage2</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="I_to_S" name="I-&gt;S" reversible="false">
        <listOfReactants>
          <speciesReference species="I" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>r</ci><ci>I</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_S" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="S" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>mu</ci><ci>S</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_E_stage1" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="E_stage1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>mu</ci><ci>E_stage1</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_E_stage2" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="E_stage2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>mu</ci><ci>E_stage2</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_I" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="I" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>mu</ci><ci>I</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="I_out" name="I-&gt;" reversible="false">
        <listOfReactants>
          <speciesReference species="I" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.2</cn><ci>I</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_stages" name="E:stages" reversible="false">
        <listOfReactants>
          <speciesReference species="E_stage1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_stage2" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><times/><cn>2</cn><ci>k</ci></apply><ci>E_stage1</ci></apply></math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>

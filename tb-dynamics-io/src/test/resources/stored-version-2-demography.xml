<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="SEIS" name="SEIS" substanceUnits="item" extentUnits="item">
    <annotation>
      <declarations xmlns="urn:tbdynamics:sbml" version="2" digest="1de5ebae64609f5268deabce410bb26f">
        <compartment name="S"/>
        <compartment name="E"/>
        <compartment name="I"/>
        <species name="S_0_4" computed="true"/>
        <species name="S_5_14" computed="true"/>
        <species name="S_15plus" computed="true"/>
        <species name="E_0_4" computed="true"/>
        <species name="E_5_14" computed="true"/>
        <species name="E_15plus" computed="true"/>
        <species name="I_0_4" computed="true"/>
        <species name="I_5_14" computed="true"/>
        <species name="I_15plus" computed="true"/>
        <initial compartment="E" value="300"/>
        <initial compartment="I" value="40"/>
        <initial compartment="S" value="5000"/>
        <parameter name="k" replaced="true" value="0.4"/>
        <parameter name="r"/>
        <parameter name="k_age_0_4" description="k in age 0-4" interpolation="LINEAR">
          <point time="0" value="0.4"/>
          <point time="4" value="0.2"/>
        </parameter>
        <parameter name="k_age_5_14" description="k in age 5-14" interpolation="LINEAR">
          <point time="0" value="0.4"/>
          <point time="4" value="0.2"/>
        </parameter>
        <parameter name="k_age_15plus" description="k in age 15+" interpolation="LINEAR">
          <point time="0" value="0.4"/>
          <point time="4" value="0.2"/>
        </parameter>
        <parameter name="population_age_0_4" description="people aged 0-4" interpolation="LINEAR">
          <point time="0" value="500"/>
          <point time="5" value="520"/>
        </parameter>
        <parameter name="population_growth_age_0_4" description="change in a year of the people aged 0-4" interpolation="STEP">
          <point time="-1" value="0"/>
          <point time="0" value="4"/>
          <point time="5" value="0"/>
        </parameter>
        <parameter name="entrants_age_0_4" description="people who are born or age in a year into those aged 0-4" interpolation="STEP">
          <point time="0" value="110"/>
          <point time="5" value="110"/>
        </parameter>
        <parameter name="death_rate_age_0_4" description="deaths from all causes, per head and year, of those aged 0-4" interpolation="STEP">
          <point time="0" value="0.01"/>
          <point time="5" value="0.01"/>
        </parameter>
        <parameter name="emigration_rate_age_0_4" description="emigrants per head and year among those aged 0-4" interpolation="STEP">
          <point time="-1" value="0.019048416670305567"/>
          <point time="0" value="0.011048416670305566"/>
          <point time="5" value="0.017931169875332276"/>
        </parameter>
        <parameter name="population_age_5_14" description="people aged 5-14" interpolation="LINEAR">
          <point time="0" value="900"/>
          <point time="5" value="950"/>
        </parameter>
        <parameter name="population_growth_age_5_14" description="change in a year of the people aged 5-14" interpolation="STEP">
          <point time="-1" value="0"/>
          <point time="0" value="10"/>
          <point time="5" value="0"/>
        </parameter>
        <parameter name="entrants_age_5_14" description="people who are born or age in a year into those aged 5-14" interpolation="STEP">
          <point time="0" value="95.47579166534722"/>
          <point time="5" value="95.47579166534722"/>
        </parameter>
        <parameter name="death_rate_age_5_14" description="deaths from all causes, per head and year, of those aged 5-14" interpolation="STEP">
          <point time="0" value="0.002"/>
          <point time="5" value="0.002"/>
        </parameter>
        <parameter name="emigration_rate_age_5_14" description="emigrants per head and year among those aged 5-14" interpolation="STEP">
          <point time="-1" value="0.004583379630552455"/>
          <point time="0" value="0"/>
          <point time="5" value="0.004236885965839168"/>
        </parameter>
        <parameter name="population_age_15plus" description="people aged 15+" interpolation="LINEAR">
          <point time="0" value="4000"/>
          <point time="5" value="4100"/>
        </parameter>
        <parameter name="population_growth_age_15plus" description="change in a year of the people aged 15+" interpolation="STEP">
          <point time="-1" value="0"/>
          <point time="0" value="20"/>
          <point time="5" value="0"/>
        </parameter>
        <parameter name="entrants_age_15plus" description="people who are born or age in a year into those aged 15+" interpolation="STEP">
          <point time="0" value="89.55074999875"/>
          <point time="5" value="89.55074999875"/>
        </parameter>
        <parameter name="death_rate_age_15plus" description="deaths from all causes, per head and year, of those aged 15+" interpolation="STEP">
          <point time="0" value="0.02"/>
          <point time="5" value="0.02"/>
        </parameter>
        <parameter name="emigration_rate_age_15plus" description="emigrants per head and year among those aged 15+" interpolation="STEP">
          <point time="-1" value="0.0023876875006875026"/>
          <point time="0" value="0"/>
          <point time="5" value="0.0018416463421585378"/>
        </parameter>
        <definition name="infectiousness_age_0_4" value="r / 2"/>
        <definition name="infectiousness_age_5_14" value="1"/>
        <definition name="infectiousness_age_15plus" value="1"/>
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
        <strata name="age">
          <item text="0-4"/>
          <item text="5-14"/>
          <item text="15+"/>
          <rule kind="move" subject="ageing">
            <item text="0-4"/>
            <item text="5-14"/>
            <item text="entrants_age_5_14 / population_age_0_4"/>
          </rule>
          <rule kind="move" subject="ageing">
            <item text="5-14"/>
            <item text="15+"/>
            <item text="entrants_age_15plus / population_age_5_14"/>
          </rule>
          <rule kind="values" subject="k"/>
          <rule kind="shares" numbers="0.1 0.2 0.7"/>
          <rule kind="assumedShares" numbers="0.09259259259259259 0.16666666666666666 0.7407407407407407"/>
          <rule kind="infectiousness">
            <item text="r / 2"/>
            <item text="1"/>
            <item text="1"/>
          </rule>
          <rule kind="mixing">
            <item text="1"/>
            <item text="r"/>
            <item text="2"/>
          </rule>
          <rule kind="mixing">
            <item text="1"/>
            <item text="2"/>
            <item text="3"/>
          </rule>
          <rule kind="mixing">
            <item text="0.5"/>
            <item text="1"/>
            <item text="4"/>
          </rule>
          <rule kind="newborns"/>
          <rule kind="table" subject="k_age_0_4" numbers="0 4 0.4 0.2">
            <item text="LINEAR"/>
            <item text="k in age 0-4"/>
          </rule>
          <rule kind="table" subject="k_age_5_14" numbers="0 4 0.4 0.2">
            <item text="LINEAR"/>
            <item text="k in age 5-14"/>
          </rule>
          <rule kind="table" subject="k_age_15plus" numbers="0 4 0.4 0.2">
            <item text="LINEAR"/>
            <item text="k in age 15+"/>
          </rule>
          <rule kind="demography" numbers="0">
            <item text="Town"/>
          </rule>
          <rule kind="demography" subject="population_age_0_4" numbers="0 5 500 520">
            <item text="LINEAR"/>
            <item text="people aged 0-4"/>
          </rule>
          <rule kind="demography" subject="population_growth_age_0_4" numbers="-1 0 5 0 4 0">
            <item text="STEP"/>
            <item text="change in a year of the people aged 0-4"/>
          </rule>
          <rule kind="demography" subject="entrants_age_0_4" numbers="0 5 110 110">
            <item text="STEP"/>
            <item text="people who are born or age in a year into those aged 0-4"/>
          </rule>
          <rule kind="demography" subject="death_rate_age_0_4" numbers="0 5 0.01 0.01">
            <item text="STEP"/>
            <item text="deaths from all causes, per head and year, of those aged 0-4"/>
          </rule>
          <rule kind="demography" subject="emigration_rate_age_0_4" numbers="-1 0 5 0.019048416670305567 0.011048416670305566 0.017931169875332276">
            <item text="STEP"/>
            <item text="emigrants per head and year among those aged 0-4"/>
          </rule>
          <rule kind="demography" subject="population_age_5_14" numbers="0 5 900 950">
            <item text="LINEAR"/>
            <item text="people aged 5-14"/>
          </rule>
          <rule kind="demography" subject="population_growth_age_5_14" numbers="-1 0 5 0 10 0">
            <item text="STEP"/>
            <item text="change in a year of the people aged 5-14"/>
          </rule>
          <rule kind="demography" subject="entrants_age_5_14" numbers="0 5 95.47579166534722 95.47579166534722">
            <item text="STEP"/>
            <item text="people who are born or age in a year into those aged 5-14"/>
          </rule>
          <rule kind="demography" subject="death_rate_age_5_14" numbers="0 5 0.002 0.002">
            <item text="STEP"/>
            <item text="deaths from all causes, per head and year, of those aged 5-14"/>
          </rule>
          <rule kind="demography" subject="emigration_rate_age_5_14" numbers="-1 0 5 0.004583379630552455 0 0.004236885965839168">
            <item text="STEP"/>
            <item text="emigrants per head and year among those aged 5-14"/>
          </rule>
          <rule kind="demography" subject="population_age_15plus" numbers="0 5 4000 4100">
            <item text="LINEAR"/>
            <item text="people aged 15+"/>
          </rule>
          <rule kind="demography" subject="population_growth_age_15plus" numbers="-1 0 5 0 20 0">
            <item text="STEP"/>
            <item text="change in a year of the people aged 15+"/>
          </rule>
          <rule kind="demography" subject="entrants_age_15plus" numbers="0 5 89.55074999875 89.55074999875">
            <item text="STEP"/>
            <item text="people who are born or age in a year into those aged 15+"/>
          </rule>
          <rule kind="demography" subject="death_rate_age_15plus" numbers="0 5 0.02 0.02">
            <item text="STEP"/>
            <item text="deaths from all causes, per head and year, of those aged 15+"/>
          </rule>
          <rule kind="demography" subject="emigration_rate_age_15plus" numbers="-1 0 5 0.0023876875006875026 0 0.0018416463421585378">
            <item text="STEP"/>
            <item text="emigrants per head and year among those aged 15+"/>
          </rule>
          <rule kind="reciprocal"/>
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
      <species id="S_0_4" compartment="population" initialAmount="468.1647940074906" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_5_14" compartment="population" initialAmount="842.6966292134831" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_15plus" compartment="population" initialAmount="3745.318352059925" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E_0_4" compartment="population" initialAmount="28.08988764044944" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E_5_14" compartment="population" initialAmount="50.56179775280899" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E_15plus" compartment="population" initialAmount="224.7191011235955" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I_0_4" compartment="population" initialAmount="3.745318352059925" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I_5_14" compartment="population" initialAmount="6.741573033707866" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I_15plus" compartment="population" initialAmount="29.9625468164794" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="r" value="0.8" constant="true"/>
      <parameter id="k_age_0_4" constant="false" name="k in age 0-4"/>
      <parameter id="k_age_5_14" constant="false" name="k in age 5-14"/>
      <parameter id="k_age_15plus" constant="false" name="k in age 15+"/>
      <parameter id="population_age_0_4" constant="false" name="people aged 0-4"/>
      <parameter id="population_growth_age_0_4" constant="false" name="change in a year of the people aged 0-4"/>
      <parameter id="entrants_age_0_4" constant="false" name="people who are born or age in a year into those aged 0-4"/>
      <parameter id="death_rate_age_0_4" constant="false" name="deaths from all causes, per head and year, of those aged 0-4"/>
      <parameter id="emigration_rate_age_0_4" constant="false" name="emigrants per head and year among those aged 0-4"/>
      <parameter id="population_age_5_14" constant="false" name="people aged 5-14"/>
      <parameter id="population_growth_age_5_14" constant="false" name="change in a year of the people aged 5-14"/>
      <parameter id="entrants_age_5_14" constant="false" name="people who are born or age in a year into those aged 5-14"/>
      <parameter id="death_rate_age_5_14" constant="false" name="deaths from all causes, per head and year, of those aged 5-14"/>
      <parameter id="emigration_rate_age_5_14" constant="false" name="emigrants per head and year among those aged 5-14"/>
      <parameter id="population_age_15plus" constant="false" name="people aged 15+"/>
      <parameter id="population_growth_age_15plus" constant="false" name="change in a year of the people aged 15+"/>
      <parameter id="entrants_age_15plus" constant="false" name="people who are born or age in a year into those aged 15+"/>
      <parameter id="death_rate_age_15plus" constant="false" name="deaths from all causes, per head and year, of those aged 15+"/>
      <parameter id="emigration_rate_age_15plus" constant="false" name="emigrants per head and year among those aged 15+"/>
      <parameter id="N" constant="false"/>
      <parameter id="infectiousness_age_0_4" constant="false"/>
      <parameter id="infectiousness_age_5_14" constant="false"/>
      <parameter id="infectiousness_age_15plus" constant="false"/>
      <parameter id="S" constant="false"/>
      <parameter id="E" constant="false"/>
      <parameter id="I" constant="false"/>
      <parameter id="N_0_4" constant="false"/>
      <parameter id="N_5_14" constant="false"/>
      <parameter id="N_15plus" constant="false"/>
      <parameter id="infectious_I_0_4" constant="false"/>
      <parameter id="infectious_I_5_14" constant="false"/>
      <parameter id="infectious_I_15plus" constant="false"/>
      <parameter id="all_contacts_I_0_4" constant="false"/>
      <parameter id="all_contacts_I_5_14" constant="false"/>
      <parameter id="all_contacts_I_15plus" constant="false"/>
      <parameter id="contacts_I_0_4" constant="false"/>
      <parameter id="contacts_I_5_14" constant="false"/>
      <parameter id="contacts_I_15plus" constant="false"/>
      <parameter id="immigration_rate_0_4" constant="false"/>
      <parameter id="immigration_rate_5_14" constant="false"/>
      <parameter id="immigration_rate_15plus" constant="false"/>
      <parameter id="ageing_rate_0_4" constant="false"/>
      <parameter id="ageing_rate_5_14" constant="false"/>
    </listOfParameters>
    <listOfInitialAssignments>
      <initialAssignment symbol="S_0_4">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><apply><times/><cn>500</cn><apply><times/><cn>0.1</cn><cn>5000</cn></apply></apply><apply><plus/><apply><times/><cn>0.1</cn><cn>5000</cn></apply><apply><times/><cn>0.1</cn><cn>300</cn></apply><apply><times/><cn>0.1</cn><cn>40</cn></apply></apply></apply></math>
      </initialAssignment>
      <initialAssignment symbol="S_5_14">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><apply><times/><cn>900</cn><apply><times/><cn>0.2</cn><cn>5000</cn></apply></apply><apply><plus/><apply><times/><cn>0.2</cn><cn>5000</cn></apply><apply><times/><cn>0.2</cn><cn>300</cn></apply><apply><times/><cn>0.2</cn><cn>40</cn></apply></apply></apply></math>
      </initialAssignment>
      <initialAssignment symbol="S_15plus">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><apply><times/><cn>4000</cn><apply><times/><cn>0.7</cn><cn>5000</cn></apply></apply><apply><plus/><apply><times/><cn>0.7</cn><cn>5000</cn></apply><apply><times/><cn>0.7</cn><cn>300</cn></apply><apply><times/><cn>0.7</cn><cn>40</cn></apply></apply></apply></math>
      </initialAssignment>
      <initialAssignment symbol="E_0_4">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><apply><times/><cn>500</cn><apply><times/><cn>0.1</cn><cn>300</cn></apply></apply><apply><plus/><apply><times/><cn>0.1</cn><cn>5000</cn></apply><apply><times/><cn>0.1</cn><cn>300</cn></apply><apply><times/><cn>0.1</cn><cn>40</cn></apply></apply></apply></math>
      </initialAssignment>
      <initialAssignment symbol="E_5_14">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><apply><times/><cn>900</cn><apply><times/><cn>0.2</cn><cn>300</cn></apply></apply><apply><plus/><apply><times/><cn>0.2</cn><cn>5000</cn></apply><apply><times/><cn>0.2</cn><cn>300</cn></apply><apply><times/><cn>0.2</cn><cn>40</cn></apply></apply></apply></math>
      </initialAssignment>
      <initialAssignment symbol="E_15plus">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><apply><times/><cn>4000</cn><apply><times/><cn>0.7</cn><cn>300</cn></apply></apply><apply><plus/><apply><times/><cn>0.7</cn><cn>5000</cn></apply><apply><times/><cn>0.7</cn><cn>300</cn></apply><apply><times/><cn>0.7</cn><cn>40</cn></apply></apply></apply></math>
      </initialAssignment>
      <initialAssignment symbol="I_0_4">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><apply><times/><cn>500</cn><apply><times/><cn>0.1</cn><cn>40</cn></apply></apply><apply><plus/><apply><times/><cn>0.1</cn><cn>5000</cn></apply><apply><times/><cn>0.1</cn><cn>300</cn></apply><apply><times/><cn>0.1</cn><cn>40</cn></apply></apply></apply></math>
      </initialAssignment>
      <initialAssignment symbol="I_5_14">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><apply><times/><cn>900</cn><apply><times/><cn>0.2</cn><cn>40</cn></apply></apply><apply><plus/><apply><times/><cn>0.2</cn><cn>5000</cn></apply><apply><times/><cn>0.2</cn><cn>300</cn></apply><apply><times/><cn>0.2</cn><cn>40</cn></apply></apply></apply></math>
      </initialAssignment>
      <initialAssignment symbol="I_15plus">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><apply><times/><cn>4000</cn><apply><times/><cn>0.7</cn><cn>40</cn></apply></apply><apply><plus/><apply><times/><cn>0.7</cn><cn>5000</cn></apply><apply><times/><cn>0.7</cn><cn>300</cn></apply><apply><times/><cn>0.7</cn><cn>40</cn></apply></apply></apply></math>
      </initialAssignment>
    </listOfInitialAssignments>
    <listOfRules>
      <assignmentRule variable="k_age_0_4">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>0.4</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0</cn></apply></piece><piece><apply><plus/><cn>0.4</cn><apply><times/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>-0.05</cn></apply></apply><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>4</cn></apply></piece><otherwise><cn>0.2</cn></otherwise></piecewise></math>
      </assignmentRule>
      <assignmentRule variable="k_age_5_14">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>0.4</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0</cn></apply></piece><piece><apply><plus/><cn>0.4</cn><apply><times/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>-0.05</cn></apply></apply><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>4</cn></apply></piece><otherwise><cn>0.2</cn></otherwise></piecewise></math>
      </assignmentRule>
      <assignmentRule variable="k_age_15plus">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>0.4</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0</cn></apply></piece><piece><apply><plus/><cn>0.4</cn><apply><times/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>-0.05</cn></apply></apply><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>4</cn></apply></piece><otherwise><cn>0.2</cn></otherwise></piecewise></math>
      </assignmentRule>
      <assignmentRule variable="population_age_0_4">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>500</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0</cn></apply></piece><piece><apply><plus/><cn>500</cn><apply><times/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>4</cn></apply></apply><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>5</cn></apply></piece><otherwise><cn>520</cn></otherwise></piecewise></math>
      </assignmentRule>
      <assignmentRule variable="population_growth_age_0_4">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>0</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>-1</cn></apply></piece><piece><cn>0</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0</cn></apply></piece><piece><cn>4</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>5</cn></apply></piece><otherwise><cn>0</cn></otherwise></piecewise></math>
      </assignmentRule>
      <assignmentRule variable="entrants_age_0_4">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>110</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0</cn></apply></piece><piece><cn>110</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>5</cn></apply></piece><otherwise><cn>110</cn></otherwise></piecewise></math>
      </assignmentRule>
      <assignmentRule variable="death_rate_age_0_4">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>0.01</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0</cn></apply></piece><piece><cn>0.01</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>5</cn></apply></piece><otherwise><cn>0.01</cn></otherwise></piecewise></math>
      </assignmentRule>
      <assignmentRule variable="emigration_rate_age_0_4">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>0.019048416670305567</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>-1</cn></apply></piece><piece><cn>0.019048416670305567</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0</cn></apply></piece><piece><cn>0.011048416670305566</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>5</cn></apply></piece><otherwise><cn>0.017931169875332276</cn></otherwise></piecewise></math>
      </assignmentRule>
      <assignmentRule variable="population_age_5_14">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>900</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0</cn></apply></piece><piece><apply><plus/><cn>900</cn><apply><times/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>10</cn></apply></apply><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>5</cn></apply></piece><otherwise><cn>950</cn></otherwise></piecewise></math>
      </assignmentRule>
      <assignmentRule variable="population_growth_age_5_14">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>0</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>-1</cn></apply></piece><piece><cn>0</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0</cn></apply></piece><piece><cn>10</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>5</cn></apply></piece><otherwise><cn>0</cn></otherwise></piecewise></math>
      </assignmentRule>
      <assignmentRule variable="entrants_age_5_14">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>95.47579166534722</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0</cn></apply></piece><piece><cn>95.47579166534722</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>5</cn></apply></piece><otherwise><cn>95.47579166534722</cn></otherwise></piecewise></math>
      </assignmentRule>
      <assignmentRule variable="death_rate_age_5_14">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>0.002</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0</cn></apply></piece><piece><cn>0.002</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>5</cn></apply></piece><otherwise><cn>0.002</cn></otherwise></piecewise></math>
      </assignmentRule>
      <assignmentRule variable="emigration_rate_age_5_14">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>0.004583379630552455</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>-1</cn></apply></piece><piece><cn>0.004583379630552455</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0</cn></apply></piece><piece><cn>0</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>5</cn></apply></piece><otherwise><cn>0.004236885965839168</cn></otherwise></piecewise></math>
      </assignmentRule>
      <assignmentRule variable="population_age_15plus">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>4000</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0</cn></apply></piece><piece><apply><plus/><cn>4000</cn><apply><times/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>20</cn></apply></apply><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>5</cn></apply></piece><otherwise><cn>4100</cn></otherwise></piecewise></math>
      </assignmentRule>
      <assignmentRule variable="population_growth_age_15plus">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>0</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>-1</cn></apply></piece><piece><cn>0</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0</cn></apply></piece><piece><cn>20</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>5</cn></apply></piece><otherwise><cn>0</cn></otherwise></piecewise></math>
      </assignmentRule>
      <assignmentRule variable="entrants_age_15plus">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>89.55074999875</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0</cn></apply></piece><piece><cn>89.55074999875</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>5</cn></apply></piece><otherwise><cn>89.55074999875</cn></otherwise></piecewise></math>
      </assignmentRule>
      <assignmentRule variable="death_rate_age_15plus">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>0.02</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0</cn></apply></piece><piece><cn>0.02</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>5</cn></apply></piece><otherwise><cn>0.02</cn></otherwise></piecewise></math>
      </assignmentRule>
      <assignmentRule variable="emigration_rate_age_15plus">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>0.0023876875006875026</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>-1</cn></apply></piece><piece><cn>0.0023876875006875026</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0</cn></apply></piece><piece><cn>0</cn><apply><lt/><csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>5</cn></apply></piece><otherwise><cn>0.0018416463421585378</cn></otherwise></piecewise></math>
      </assignmentRule>
      <assignmentRule variable="N">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>S_0_4</ci><ci>S_5_14</ci><ci>S_15plus</ci><ci>E_0_4</ci><ci>E_5_14</ci><ci>E_15plus</ci><ci>I_0_4</ci><ci>I_5_14</ci><ci>I_15plus</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="infectiousness_age_0_4">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><ci>r</ci><cn>2</cn></apply></math>
      </assignmentRule>
      <assignmentRule variable="infectiousness_age_5_14">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
      </assignmentRule>
      <assignmentRule variable="infectiousness_age_15plus">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
      </assignmentRule>
      <assignmentRule variable="S">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>S_0_4</ci><ci>S_5_14</ci><ci>S_15plus</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="E">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>E_0_4</ci><ci>E_5_14</ci><ci>E_15plus</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="I">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>I_0_4</ci><ci>I_5_14</ci><ci>I_15plus</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="N_0_4">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>S_0_4</ci><ci>E_0_4</ci><ci>I_0_4</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="N_5_14">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>S_5_14</ci><ci>E_5_14</ci><ci>I_5_14</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="N_15plus">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>S_15plus</ci><ci>E_15plus</ci><ci>I_15plus</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="infectious_I_0_4">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><times/><ci>infectiousness_age_0_4</ci><ci>I_0_4</ci></apply><apply><ci>per_head</ci><ci>N_0_4</ci></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="infectious_I_5_14">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><times/><ci>infectiousness_age_5_14</ci><ci>I_5_14</ci></apply><apply><ci>per_head</ci><ci>N_5_14</ci></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="infectious_I_15plus">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><apply><times/><ci>infectiousness_age_15plus</ci><ci>I_15plus</ci></apply><apply><ci>per_head</ci><ci>N_15plus</ci></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="all_contacts_I_0_4">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>N_0_4</ci><ci>infectious_I_0_4</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="all_contacts_I_5_14">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>N_5_14</ci><ci>infectious_I_5_14</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="all_contacts_I_15plus">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>N_15plus</ci><ci>infectious_I_15plus</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="contacts_I_0_4">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.5</cn><apply><plus/><apply><plus/><ci>infectious_I_0_4</ci><apply><times/><ci>r</ci><ci>infectious_I_5_14</ci></apply><apply><times/><cn>2</cn><ci>infectious_I_15plus</ci></apply></apply><apply><times/><apply><plus/><ci>all_contacts_I_0_4</ci><ci>all_contacts_I_5_14</ci><apply><times/><cn>0.5</cn><ci>all_contacts_I_15plus</ci></apply></apply><apply><ci>per_head</ci><ci>N_0_4</ci></apply></apply></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="contacts_I_5_14">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.5</cn><apply><plus/><apply><plus/><ci>infectious_I_0_4</ci><apply><times/><cn>2</cn><ci>infectious_I_5_14</ci></apply><apply><times/><cn>3</cn><ci>infectious_I_15plus</ci></apply></apply><apply><times/><apply><plus/><apply><times/><ci>r</ci><ci>all_contacts_I_0_4</ci></apply><apply><times/><cn>2</cn><ci>all_contacts_I_5_14</ci></apply><ci>all_contacts_I_15plus</ci></apply><apply><ci>per_head</ci><ci>N_5_14</ci></apply></apply></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="contacts_I_15plus">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>0.5</cn><apply><plus/><apply><plus/><apply><times/><cn>0.5</cn><ci>infectious_I_0_4</ci></apply><ci>infectious_I_5_14</ci><apply><times/><cn>4</cn><ci>infectious_I_15plus</ci></apply></apply><apply><times/><apply><plus/><apply><times/><cn>2</cn><ci>all_contacts_I_0_4</ci></apply><apply><times/><cn>3</cn><ci>all_contacts_I_5_14</ci></apply><apply><times/><cn>4</cn><ci>all_contacts_I_15plus</ci></apply></apply><apply><ci>per_head</ci><ci>N_15plus</ci></apply></apply></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="immigration_rate_0_4">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><plus/><apply><divide/><apply><plus/><apply><plus/><ci>population_growth_age_0_4</ci><ci>entrants_age_5_14</ci></apply><apply><minus/><ci>entrants_age_0_4</ci></apply></apply><ci>population_age_0_4</ci></apply><ci>death_rate_age_0_4</ci></apply><ci>emigration_rate_age_0_4</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="immigration_rate_5_14">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><plus/><apply><divide/><apply><plus/><apply><plus/><ci>population_growth_age_5_14</ci><ci>entrants_age_15plus</ci></apply><apply><minus/><ci>entrants_age_5_14</ci></apply></apply><ci>population_age_5_14</ci></apply><ci>death_rate_age_5_14</ci></apply><ci>emigration_rate_age_5_14</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="immigration_rate_15plus">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><plus/><apply><divide/><apply><plus/><ci>population_growth_age_15plus</ci><apply><minus/><ci>entrants_age_15plus</ci></apply></apply><ci>population_age_15plus</ci></apply><ci>death_rate_age_15plus</ci></apply><ci>emigration_rate_age_15plus</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="ageing_rate_0_4">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><ci>entrants_age_5_14</ci><ci>population_age_0_4</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="ageing_rate_5_14">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><ci>entrants_age_15plus</ci><ci>population_age_5_14</ci></apply></math>
      </assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="into_S" name="-&gt;S" reversible="false">
        <listOfProducts>
          <speciesReference species="S_0_4" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><ci>entrants_age_0_4</ci></math>
        </kineticLaw>
      </reaction>
      <reaction id="S_to_E_S_0_4" name="S-&gt;E" reversible="false">
        <listOfReactants>
          <speciesReference species="S_0_4" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_0_4" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>3</cn><ci>S_0_4</ci><ci>contacts_I_0_4</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="S_to_E_S_5_14" name="S-&gt;E" reversible="false">
        <listOfReactants>
          <speciesReference species="S_5_14" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_5_14" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>3</cn><ci>S_5_14</ci><ci>contacts_I_5_14</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="S_to_E_S_15plus" name="S-&gt;E" reversible="false">
        <listOfReactants>
          <speciesReference species="S_15plus" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_15plus" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>3</cn><ci>S_15plus</ci><ci>contacts_I_15plus</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_to_I_E_0_4" name="E-&gt;I" reversible="false">
        <listOfReactants>
          <speciesReference species="E_0_4" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="I_0_4" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k_age_0_4</ci><ci>E_0_4</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_to_I_E_5_14" name="E-&gt;I" reversible="false">
        <listOfReactants>
          <speciesReference species="E_5_14" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="I_5_14" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k_age_5_14</ci><ci>E_5_14</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="E_to_I_E_15plus" name="E-&gt;I" reversible="false">
        <listOfReactants>
          <speciesReference species="E_15plus" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="I_15plus" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k_age_15plus</ci><ci>E_15plus</ci></apply></math>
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
      <reaction id="ageing_S_0_4" name="ageing" reversible="false">
        <listOfReactants>
          <speciesReference species="S_0_4" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_5_14" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>ageing_rate_0_4</ci><ci>S_0_4</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="ageing_E_0_4" name="ageing" reversible="false">
        <listOfReactants>
          <speciesReference species="E_0_4" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_5_14" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>ageing_rate_0_4</ci><ci>E_0_4</ci></apply></math>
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
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>ageing_rate_0_4</ci><ci>I_0_4</ci></apply></math>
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
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>ageing_rate_5_14</ci><ci>S_5_14</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="ageing_E_5_14" name="ageing" reversible="false">
        <listOfReactants>
          <speciesReference species="E_5_14" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_15plus" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>ageing_rate_5_14</ci><ci>E_5_14</ci></apply></math>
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
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>ageing_rate_5_14</ci><ci>I_5_14</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_S_0_4" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="S_0_4" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>death_rate_age_0_4</ci><ci>S_0_4</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="emigration_S_0_4" name="emigration" reversible="false">
        <listOfReactants>
          <speciesReference species="S_0_4" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>emigration_rate_age_0_4</ci><ci>S_0_4</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="immigration_S_0_4" name="immigration" reversible="false">
        <listOfProducts>
          <speciesReference species="S_0_4" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>immigration_rate_0_4</ci><ci>S_0_4</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_E_0_4" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="E_0_4" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>death_rate_age_0_4</ci><ci>E_0_4</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="emigration_E_0_4" name="emigration" reversible="false">
        <listOfReactants>
          <speciesReference species="E_0_4" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>emigration_rate_age_0_4</ci><ci>E_0_4</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="immigration_E_0_4" name="immigration" reversible="false">
        <listOfProducts>
          <speciesReference species="E_0_4" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>immigration_rate_0_4</ci><ci>E_0_4</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_I_0_4" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="I_0_4" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>death_rate_age_0_4</ci><ci>I_0_4</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="emigration_I_0_4" name="emigration" reversible="false">
        <listOfReactants>
          <speciesReference species="I_0_4" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>emigration_rate_age_0_4</ci><ci>I_0_4</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="immigration_I_0_4" name="immigration" reversible="false">
        <listOfProducts>
          <speciesReference species="I_0_4" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>immigration_rate_0_4</ci><ci>I_0_4</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_S_5_14" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="S_5_14" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>death_rate_age_5_14</ci><ci>S_5_14</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="emigration_S_5_14" name="emigration" reversible="false">
        <listOfReactants>
          <speciesReference species="S_5_14" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>emigration_rate_age_5_14</ci><ci>S_5_14</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="immigration_S_5_14" name="immigration" reversible="false">
        <listOfProducts>
          <speciesReference species="S_5_14" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>immigration_rate_5_14</ci><ci>S_5_14</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_E_5_14" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="E_5_14" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>death_rate_age_5_14</ci><ci>E_5_14</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="emigration_E_5_14" name="emigration" reversible="false">
        <listOfReactants>
          <speciesReference species="E_5_14" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>emigration_rate_age_5_14</ci><ci>E_5_14</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="immigration_E_5_14" name="immigration" reversible="false">
        <listOfProducts>
          <speciesReference species="E_5_14" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>immigration_rate_5_14</ci><ci>E_5_14</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_I_5_14" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="I_5_14" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>death_rate_age_5_14</ci><ci>I_5_14</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="emigration_I_5_14" name="emigration" reversible="false">
        <listOfReactants>
          <speciesReference species="I_5_14" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>emigration_rate_age_5_14</ci><ci>I_5_14</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="immigration_I_5_14" name="immigration" reversible="false">
        <listOfProducts>
          <speciesReference species="I_5_14" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>immigration_rate_5_14</ci><ci>I_5_14</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_S_15plus" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="S_15plus" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>death_rate_age_15plus</ci><ci>S_15plus</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="emigration_S_15plus" name="emigration" reversible="false">
        <listOfReactants>
          <speciesReference species="S_15plus" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>emigration_rate_age_15plus</ci><ci>S_15plus</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="immigration_S_15plus" name="immigration" reversible="false">
        <listOfProducts>
          <speciesReference species="S_15plus" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>immigration_rate_15plus</ci><ci>S_15plus</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_E_15plus" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="E_15plus" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>death_rate_age_15plus</ci><ci>E_15plus</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="emigration_E_15plus" name="emigration" reversible="false">
        <listOfReactants>
          <speciesReference species="E_15plus" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>emigration_rate_age_15plus</ci><ci>E_15plus</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="immigration_E_15plus" name="immigration" reversible="false">
        <listOfProducts>
          <speciesReference species="E_15plus" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>immigration_rate_15plus</ci><ci>E_15plus</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="mortality_I_15plus" name="mortality" reversible="false">
        <listOfReactants>
          <speciesReference species="I_15plus" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>death_rate_age_15plus</ci><ci>I_15plus</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="emigration_I_15plus" name="emigration" reversible="false">
        <listOfReactants>
          <speciesReference species="I_15plus" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>emigration_rate_age_15plus</ci><ci>I_15plus</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="immigration_I_15plus" name="immigration" reversible="false">
        <listOfProducts>
          <speciesReference species="I_15plus" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>immigration_rate_15plus</ci><ci>I_15plus</ci></apply></math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>

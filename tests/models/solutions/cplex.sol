<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName="../scip-bounds.mps"
   solutionName="incumbent"
   solutionIndex="-1"
   objectiveValue="10.5"
   solutionTypeValue="3"
   solutionTypeString="primal"
   solutionStatusValue="101"
   solutionStatusString="integer optimal solution"
   solutionMethodString="mip"
   primalFeasible="1"
   dualFeasible="1"
   MIPNodes="0"
   MIPIterations="0"
   writeLevel="1"/>
 <quality
   epInt="1.0000000000000001e-05"
   epRHS="9.9999999999999995e-07"
   maxIntInfeas="0"
   maxPrimalInfeas="0"
   maxX="4"
   maxSlack="4"/>
 <linearConstraints>
  <constraint name="sites" index="0" slack="0"/>
  <constraint name="rng" index="1" slack="-2"/>
  <constraint name="kk" index="2" slack="-1"/>
  <constraint name="eq" index="3" slack="0"/>
  <constraint name="empty" index="4" slack="4"/>
 </linearConstraints>
 <variables>
  <variable name="closed" index="0" value="0"/>
  <variable name="forced" index="1" value="1"/>
  <variable name="open" index="2" value="1"/>
  <variable name="n" index="3" value="4"/>
  <variable name="k" index="4" value="-2"/>
  <variable name="unused" index="5" value="0"/>
  <variable name="m" index="6" value="-1"/>
  <variable name="level" index="7" value="3"/>
  <variable name="neg" index="8" value="-2"/>
  <variable name="lo" index="9" value="-4"/>
  <variable name="fx" index="10" value="2.5"/>
  <variable name="spare" index="11" value="0"/>
 </variables>
</CPLEXSolution>

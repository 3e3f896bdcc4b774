<?xml version="1.0"?>
<!DOCTYPE import-control PUBLIC "-//Checkstyle//DTD ImportControl Configuration 1.4//EN"
  "https://checkstyle.org/dtds/import_control_1_4.dtd">
<!-- The core's dependencies point one way. -->
<import-control pkg="org.normalign">
  <allow pkg="java"/>
  <allow pkg="org.apache.commons"/>
  <allow pkg="org.normalign.internal.linalg"/>
  <allow pkg="org.normalign.internal.runtime"/>
  <file name="Fit|GeneralizedFit|Norm|Procrustes" regex="true">
    <allow pkg="org\.normalign\.internal\.(group|problem|cost|solver|generalized)" regex="true"/>
  </file>
  <subpackage name="internal">
    <subpackage name="runtime">
      <disallow pkg="org.normalign.internal.linalg"/>
    </subpackage>
    <subpackage name="linalg">
      <allow pkg="org.ejml"/>
      <allow pkg="dev.ludovic.netlib"/>
      <allow pkg="org.netlib.util"/>
    </subpackage>
    <subpackage name="problem">
      <allow pkg="org\.normalign\.internal\.(group)" regex="true"/>
    </subpackage>
    <subpackage name="cost">
      <allow pkg="org\.normalign\.internal\.(group|problem)" regex="true"/>
    </subpackage>
    <subpackage name="bound">
      <allow pkg="org\.normalign\.internal\.(group|problem|cost|semidefinite)" regex="true"/>
    </subpackage>
    <subpackage name="search">
      <allow pkg="org\.normalign\.internal\.(group|problem|cost|bound)" regex="true"/>
    </subpackage>
    <subpackage name="solver">
      <allow pkg="org\.normalign\.internal\.(group|problem|cost|bound|search)" regex="true"/>
    </subpackage>
    <subpackage name="generalized">
      <allow pkg="org\.normalign\.internal\.(group|problem|cost|solver)" regex="true"/>
    </subpackage>
    <subpackage name="eigen">
      <allow pkg="org\.normalign\.internal\.(eigen)" regex="true"/>
    </subpackage>
    <subpackage name="graph">
      <allow pkg="org\.normalign\.internal\.(eigen|graph)" regex="true"/>
    </subpackage>
    <subpackage name="permutation">
      <allow pkg="org\.normalign\.internal\.(eigen|graph|problem|cost|solver)" regex="true"/>
    </subpackage>
    <subpackage name="simulation">
      <allow pkg="org\.normalign\.internal\.(graph|solver)" regex="true"/>
    </subpackage>
    <subpackage name="bridge">
      <allow pkg="org.normalign.internal"/>
      <allow pkg="com.sun.management"/>
    </subpackage>
  </subpackage>
</import-control>

<?xml version="1.0"?>
<!DOCTYPE import-control PUBLIC "-//Checkstyle//DTD ImportControl Configuration 1.4//EN"
  "https://checkstyle.org/dtds/import_control_1_4.dtd">
<!-- The core's dependencies point one way. -->
<import-control pkg="org.normalign">
  <allow pkg="java"/>
  <allow pkg="org.apache.commons"/>
  <allow pkg="org.normalign.internal.linalg"/>
  <allow pkg="org.normalign.internal.runtime"/>
  <file name="Fit|GeneralizedFit|Norm|PointMatch|Procrustes" regex="true">
    <allow pkg="org\.normalign\.internal\.points\.(orthogonal|problem|cost|solver|generalized|matching)" regex="true"/>
  </file>
  <subpackage name="internal">
    <subpackage name="runtime">
      <disallow pkg="org.normalign.internal.linalg"/>
    </subpackage>
    <subpackage name="linalg">
      <allow pkg="org.ejml"/>
      <allow pkg="com.sun.jna"/>
    </subpackage>
    <subpackage name="regression">
      <allow pkg="org.normalign.internal.resampling"/>
    </subpackage>
    <subpackage name="points">
      <subpackage name="problem">
        <allow pkg="org\.normalign\.internal\.points\.(orthogonal)" regex="true"/>
      </subpackage>
      <subpackage name="cost">
        <allow pkg="org\.normalign\.internal\.points\.(orthogonal|problem)" regex="true"/>
      </subpackage>
      <subpackage name="bound">
        <allow pkg="org\.normalign\.internal\.points\.(orthogonal|problem|cost|semidefinite)" regex="true"/>
      </subpackage>
      <subpackage name="search">
        <allow pkg="org\.normalign\.internal\.points\.(orthogonal|problem|cost|bound)" regex="true"/>
      </subpackage>
      <subpackage name="solver">
        <allow pkg="org\.normalign\.internal\.points\.(orthogonal|problem|cost|bound|search)" regex="true"/>
      </subpackage>
      <subpackage name="generalized">
        <allow pkg="org\.normalign\.internal\.points\.(orthogonal|problem|cost|solver)" regex="true"/>
      </subpackage>
      <subpackage name="matching">
        <allow pkg="org\.normalign\.internal\.points\.(orthogonal|problem|cost|solver|matching)" regex="true"/>
      </subpackage>
      <subpackage name="agreement">
        <allow pkg="org\.normalign\.internal\.points\.(orthogonal|problem|cost|solver)" regex="true"/>
        <allow pkg="org.normalign.internal.resampling"/>
      </subpackage>
    </subpackage>
    <subpackage name="networks">
      <subpackage name="eigen">
        <allow pkg="org\.normalign\.internal\.networks\.(eigen)" regex="true"/>
      </subpackage>
      <subpackage name="graph">
        <allow pkg="org\.normalign\.internal\.networks\.(eigen|graph)" regex="true"/>
      </subpackage>
      <subpackage name="comparison">
        <allow pkg="org\.normalign\.internal\.networks\.(eigen|graph|comparison)" regex="true"/>
        <allow pkg="org\.normalign\.internal\.(resampling|regression)" regex="true"/>
      </subpackage>
    </subpackage>
    <subpackage name="simulation">
      <allow pkg="org\.normalign\.internal\.networks\.(graph)" regex="true"/>
      <allow pkg="org\.normalign\.internal\.points\.(solver)" regex="true"/>
    </subpackage>
    <subpackage name="bridge">
      <allow pkg="org.normalign.internal"/>
      <allow pkg="com.sun.management"/>
    </subpackage>
  </subpackage>
</import-control>

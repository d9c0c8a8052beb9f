<?xml version="1.0" encoding="UTF-8"?>
<location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0">
  <Configuration ConfigScope="Full">
    <NonEmergencyLocationInformation>
      <ServingEcgi/>
      <NeighbouringEcgi/>
      <MbmsSaId/>
      <MbsfnArea/>
      <GeographicalCoordinate/>
      <minimumIntervalLength>10</minimumIntervalLength>
    </NonEmergencyLocationInformation>
    <EmergencyLocationInformation>
      <minimumIntervalLength>1</minimumIntervalLength>
    </EmergencyLocationInformation>
    <TriggeringCriteria>
      <CellChange>
        <AnyCellChange TriggerId="t"/>
        <EnterSpecificCell TriggerId="t">0010020101010101010101010101010101</EnterSpecificCell>
        <ExitSpecificCell TriggerId="t">0010020101010101010101010101010101</ExitSpecificCell>
      </CellChange>
      <TrackingAreaChange>
        <AnyTrackingAreaChange TriggerId="t"/>
        <EnterSpecificTrackingArea TriggerId="t">0010020101010101010101</EnterSpecificTrackingArea>
        <ExitSpecificTrackingArea TriggerId="t">0010020101010101010101</ExitSpecificTrackingArea>
      </TrackingAreaChange>
      <PlmnChange>
        <AnyPlmnChange TriggerId="t"/>
        <EnterSpecificPlmn TriggerId="t">001002</EnterSpecificPlmn>
        <ExitSpecificPlmn TriggerId="t">001002</ExitSpecificPlmn>
      </PlmnChange>
      <MbmsSaChange>
        <AnyMbmsSaChange TriggerId="t"/>
        <EnterSpecificMbmsSa TriggerId="t">7</EnterSpecificMbmsSa>
        <ExitSpecificMbmsSa TriggerId="t">7</ExitSpecificMbmsSa>
      </MbmsSaChange>
      <MbsfnAreaChange>
        <EnterSpecificMbsfnArea TriggerId="t">9</EnterSpecificMbsfnArea>
        <ExitSpecificMbsfnArea TriggerId="t">9</ExitSpecificMbsfnArea>
      </MbsfnAreaChange>
      <PeriodicReport TriggerId="t">30</PeriodicReport>
      <TravelledDistance TriggerId="t">100</TravelledDistance>
      <McpttSignallingEvent>
        <InitialLogOn TriggerId="t"/>
        <GroupCallNonEmergency TriggerId="t"/>
        <PrivateCallNonEmergency TriggerId="t"/>
        <LocationConfigurationReceived TriggerId="t"/>
        <anyExt>
          <FunctionalAliasActivation TriggerId="t"/>
          <FunctionalAliasDeactivation TriggerId="t"/>
          <AnyMbsfnAreaChange TriggerId="t"/>
        </anyExt>
      </McpttSignallingEvent>
      <GeographicalAreaChange>
        <AnyAreaChange TriggerId="t"/>
        <EnterSpecificAreaType TriggerId="t">
          <GeographicalArea>
            <PolygonArea>
              <Corner>
                <longitude type="Normal"><threebytes>13483787</threebytes></longitude>
                <latitude type="Normal"><threebytes>11545408</threebytes></latitude>
              </Corner>
              <Corner>
                <longitude type="Normal"><threebytes>13483787</threebytes></longitude>
                <latitude type="Normal"><threebytes>11545408</threebytes></latitude>
              </Corner>
              <Corner>
                <longitude type="Normal"><threebytes>13483787</threebytes></longitude>
                <latitude type="Normal"><threebytes>11545408</threebytes></latitude>
              </Corner>
            </PolygonArea>
          </GeographicalArea>
        </EnterSpecificAreaType>
        <ExitSpecificAreaType TriggerId="t">
          <GeographicalArea>
            <EllipsoidArcArea>
              <Center>
                <longitude type="Normal"><threebytes>13483787</threebytes></longitude>
                <latitude type="Normal"><threebytes>11545408</threebytes></latitude>
              </Center>
              <Radius>50</Radius>
              <OffsetAngle>10</OffsetAngle>
              <IncludedAngle>90</IncludedAngle>
            </EllipsoidArcArea>
          </GeographicalArea>
        </ExitSpecificAreaType>
      </GeographicalAreaChange>
    </TriggeringCriteria>
    <anyExt>
      <EmergencyTriggeringCriteria>
        <GeographicalAreaChange/>
      </EmergencyTriggeringCriteria>
    </anyExt>
  </Configuration>
</location-info>

id: send-location-configuration
title: MESSAGE that configures location reporting (TS 24.379 13.2.2)
headers: |
  Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
  P-Asserted-Identity: <${px_MCPTT_Server_A_URI}>
  P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
parts:
  - {use: send-addressee}
  - type: application/vnd.3gpp.mcptt-location-info+xml
    text: |
      <?xml version="1.0" encoding="UTF-8"?>
      <location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0">
        <Configuration ConfigScope="${scope}">
          <NonEmergencyLocationInformation>
            <${content?}/>
            <minimumIntervalLength>${interval}</minimumIntervalLength>
          </NonEmergencyLocationInformation>
          <EmergencyLocationInformation>
            <${emergency-content?}/>
            <minimumIntervalLength>${interval}</minimumIntervalLength>
          </EmergencyLocationInformation>
          <TriggeringCriteria>
            <CellChange><AnyCellChange TriggerId="${cell-change?}"/></CellChange>
            <PlmnChange><AnyPlmnChange TriggerId="${plmn-change?}"/></PlmnChange>
            <PeriodicReport TriggerId="${periodic?}">${period}</PeriodicReport>
            <TravelledDistance TriggerId="${travelled?}">${distance}</TravelledDistance>
            <McpttSignallingEvent><GroupCallNonEmergency TriggerId="${group-call?}"/></McpttSignallingEvent>
            <GeographicalAreaChange/>
          </TriggeringCriteria>
          <anyExt>
            <EmergencyTriggeringCriteria>
              <CellChange><AnyCellChange TriggerId="emergency-${cell-change?}"/></CellChange>
              <PlmnChange><AnyPlmnChange TriggerId="emergency-${plmn-change?}"/></PlmnChange>
              <PeriodicReport TriggerId="emergency-${periodic?}">${period}</PeriodicReport>
              <TravelledDistance TriggerId="emergency-${travelled?}">${distance}</TravelledDistance>
              <GeographicalAreaChange/>
            </EmergencyTriggeringCriteria>
          </anyExt>
        </Configuration>
      </location-info>
---
id: send-location-request
title: MESSAGE that asks for a location report (TS 24.379 13.2.3)
headers: |
  Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
  P-Asserted-Identity: <${px_MCPTT_Server_A_URI}>
  P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
parts:
  - {use: send-addressee}
  - type: application/vnd.3gpp.mcptt-location-info+xml
    text: |
      <?xml version="1.0" encoding="UTF-8"?>
      <location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0">
        <Request RequestId="${request}"/>
      </location-info>
---
id: send-addressee
title: An MCPTT-Info that names the user whom a request is for
parts:
  - type: application/vnd.3gpp.mcptt-info+xml
    text: |
      <?xml version="1.0" encoding="UTF-8"?>
      <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0">
        <mcptt-Params>
          <mcptt-request-uri type="Normal"><mcpttURI>${user}</mcpttURI></mcptt-request-uri>
        </mcptt-Params>
      </mcpttinfo>

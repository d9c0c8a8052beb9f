id: send-200-invite
title: 180 or 200 to an INVITE, or 200 to an UPDATE (TS 24.379 6.3.2.1.5)
headers: |
  Record-Route: <${record-route?}>
  Contact: <${contact}>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";isfocus;audio
  P-Asserted-Identity: <${px_MCPTT_Server_A_URI}>
  Allow: INVITE, ACK, CANCEL, BYE, UPDATE, PRACK, INFO, MESSAGE, OPTIONS, SUBSCRIBE, NOTIFY
  Require: ${timer?}
  Session-Expires: ${session-expires?};refresher=${refresher?}
  Supported: timer, tdialog, norefersub
parts:
  - {type: application/sdp, if: sdp, text: "${sdp}"}
  - type: application/vnd.3gpp.mcptt-info+xml
    if: callee
    text: |
      <?xml version="1.0" encoding="UTF-8"?>
      <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0">
        <mcptt-Params>
          <mcptt-called-party-id type="Normal"><mcpttURI>${callee}</mcpttURI></mcptt-called-party-id>
        </mcptt-Params>
      </mcpttinfo>
---
# The simulator adds Record-Route, P-Called-Party-ID and the SDP offer on its way to the client.
id: send-invite
title: INVITE that calls the client (TS 24.379 6.3.2.2.3, 6.3.3.1.7, 10.1.1.4.1.1)
headers: |
  Contact: <${contact}>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";isfocus;audio
  Accept-Contact: *;+g.3gpp.mcptt;require;explicit
  Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
  P-Asserted-Identity: <${px_MCPTT_Server_A_URI}>
  P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
  Allow: INVITE, ACK, CANCEL, BYE, UPDATE, PRACK, INFO, MESSAGE, OPTIONS, SUBSCRIBE, NOTIFY
  Require: ${require?}
  Supported: timer, tdialog, norefersub
  Session-Expires: ${session-expires}
  Answer-Mode: ${answer-mode?}
  Priv-Answer-Mode: ${priv-answer-mode?}
  Resource-Priority: ${priority?}
parts:
  - {use: send-call-bodies}
---
id: send-in-call
title: re-INVITE or UPDATE that changes a call's priority or refreshes its session (TS 24.379 6.3.3.1.6, 6.3.3.1.10)
headers: |
  Contact: <${contact}>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";isfocus;audio
  P-Asserted-Identity: <${px_MCPTT_Server_A_URI}>
  Supported: timer, tdialog, norefersub
  Session-Expires: ${session-expires};refresher=${refresher}
  Resource-Priority: ${priority?}
parts:
  - {use: send-call-bodies}
---
id: send-call-bodies
title: The XML bodies of an INVITE to the client (TS 24.379 6.3.3.1.7, 6.3.3.1.12)
parts:
  - type: application/vnd.3gpp.mcptt-info+xml
    if: caller
    text: |
      <?xml version="1.0" encoding="UTF-8"?>
      <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0">
        <mcptt-Params>
          <session-type>${session-type?}</session-type>
          <mcptt-request-uri type="Normal"><mcpttURI>${user}</mcpttURI></mcptt-request-uri>
          <mcptt-calling-user-id type="Normal"><mcpttURI>${caller}</mcpttURI></mcptt-calling-user-id>
          <mcptt-calling-group-id type="Normal"><mcpttURI>${group?}</mcpttURI></mcptt-calling-group-id>
          <emergency-ind type="Normal"><mcpttBoolean>${emergency?}</mcpttBoolean></emergency-ind>
          <alert-ind type="Normal"><mcpttBoolean>${alert?}</mcpttBoolean></alert-ind>
          <imminentperil-ind type="Normal"><mcpttBoolean>${imminent-peril?}</mcpttBoolean></imminentperil-ind>
          <broadcast-ind>${broadcast?}</broadcast-ind>
          <mc-org>${organisation?}</mc-org>
        </mcptt-Params>
      </mcpttinfo>
  - type: application/vnd.3gpp.mcptt-location-info+xml
    if: location
    text: |
      <?xml version="1.0" encoding="UTF-8"?>
      <location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0">
        <Report ReportType="Emergency">
          <CurrentLocation>
            <CurrentServingEcgi type="Normal"><Ecgi>${cell?}</Ecgi></CurrentServingEcgi>
            <CurrentCoordinate><longitude type="Normal"><threebytes>${longitude?}</threebytes></longitude><latitude type="Normal"><threebytes>${latitude?}</threebytes></latitude></CurrentCoordinate>
          </CurrentLocation>
        </Report>
      </location-info>
---
id: send-capabilities
title: What the server can do, in a 200 to OPTIONS, a 405 or a 489
headers: |
  Allow: INVITE, ACK, CANCEL, BYE, UPDATE, PRACK, INFO, MESSAGE, OPTIONS, REFER, PUBLISH, SUBSCRIBE, NOTIFY, REGISTER
  Allow-Events: presence, poc-settings, conference, xcap-diff, reg
  Accept-Encoding: gzip, deflate, identity
  Supported: 100rel, timer, tdialog, norefersub

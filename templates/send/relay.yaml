id: send-refusal
title: A final response that turns a request down (TS 24.379 4.4, 9.2.2.2.3)
headers: |
  Warning: 399 ${px_MCX_DomainName_Organization_A} "${warning?}"
  Min-Expires: ${min-expires?}
---
id: send-invite-non-controlling
title: INVITE from a partner system to a member of its group, with the bodies of the INVITE that it got (TS 24.379 6.3.4.1.2)
headers: |
  Contact: <${contact}>;+g.3gpp.mcptt;isfocus;audio
  Accept-Contact: *;+g.3gpp.mcptt;require;explicit
  Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
  P-Asserted-Identity: <${function}>
  P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
  Supported: timer
  Session-Expires: ${session-expires}
---
id: send-403-members
title: 403 from a partner system that names its group's members (TS 24.379 10.1.1.4.1.1; RFC 5318)
headers: |
  Warning: 399 ${host} "128 isfocus already assigned"
  P-Refused-URI-List: <${group}>;members=<cid:members@${host}>
parts:
  - type: application/resource-lists+xml
    headers: |
      Content-ID: <members@${host}>
    text: |
      <?xml version="1.0" encoding="UTF-8"?>
      <resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists">
        <list>
          <entry uri="${member?}"/>
        </list>
      </resource-lists>
---
id: send-conference-info
title: Who is in a call (TS 24.379 6.3.3.4; RFC 4575 5)
headers: |
  P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
  Expires: 3600
parts:
  - type: application/vnd.3gpp.mcptt-info+xml
    text: |
      <?xml version="1.0" encoding="UTF-8"?>
      <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0">
        <mcptt-Params>
          <mcptt-request-uri type="Normal"><mcpttURI>${user}</mcpttURI></mcptt-request-uri>
          <mcptt-calling-group-id type="Normal"><mcpttURI>${entity}</mcpttURI></mcptt-calling-group-id>
        </mcptt-Params>
      </mcpttinfo>
  - type: application/conference-info+xml
    text: |
      <?xml version="1.0" encoding="UTF-8"?>
      <conference-info xmlns="urn:ietf:params:xml:ns:conference-info" entity="${entity}" state="full" version="${version}">
        <users>
          <user entity="${participant?}"><endpoint entity="${participant}"><status>connected</status></endpoint></user>
        </users>
      </conference-info>

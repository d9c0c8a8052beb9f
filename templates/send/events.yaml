id: send-200-publish
title: 200 to a PUBLISH (RFC 3903 6)
headers: |
  SIP-ETag: ${etag}
  Expires: ${expires}
---
id: send-200-subscribe
title: 200 to a SUBSCRIBE (RFC 6665 4.2.1)
headers: |
  Record-Route: <${record-route?}>
  Contact: <${contact}>
  Expires: ${expires}
---
id: send-notify
title: NOTIFY, whose body is the document of its event package (RFC 6665 4.2.2)
headers: |
  Record-Route: <${record-route?}>
  Contact: <${contact}>
  P-Asserted-Identity: <${px_MCPTT_Server_A_URI}>
  Event: ${event}
  Subscription-State: ${state}
---
id: send-reginfo
title: The state of a registration (RFC 3680 5)
parts:
  - type: application/reginfo+xml
    text: |
      <?xml version="1.0" encoding="UTF-8"?>
      <reginfo xmlns="urn:ietf:params:xml:ns:reginfo" version="${version}" state="full">
        <registration aor="${identity}" id="${id}" state="${registration-state}">
          <contact id="${id}c${contact-id}" state="${contact-state}" event="${contact-event}" expires="${left}"><uri>${contact-uri}</uri></contact>
        </registration>
      </reginfo>
---
id: send-poc-settings
title: The service settings (TS 24.379 7.4.1)
parts:
  - type: application/poc-settings+xml
    text: |
      <?xml version="1.0" encoding="UTF-8"?>
      <poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings" xmlns:mcs="urn:3gpp:mcsSettings:1.0">
        <entity id="${client}">
          <am-settings><answer-mode>${answer-mode?}</answer-mode></am-settings>
          <mcs:selected-user-profile-index><mcs:user-profile-index>${profile-index}</mcs:user-profile-index></mcs:selected-user-profile-index>
        </entity>
      </poc-settings>
---
id: send-pidf
title: A user's affiliation status (TS 24.379 9.3.1)
parts:
  - type: application/pidf+xml
    text: |
      <?xml version="1.0" encoding="UTF-8"?>
      <presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:mcpttPI10="urn:3gpp:ns:mcpttPresInfo:1.0" entity="${user}">
        <tuple id="${client}">
          <status>
            <mcpttPI10:affiliation group="${group?}" status="affiliated" expires="${until}"/>
          </status>
        </tuple>
        <mcpttPI10:p-id>${p-id?}</mcpttPI10:p-id>
      </presence>

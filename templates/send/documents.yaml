# The documents of TS 24.484 and TS 24.481. Their elements follow the schemas of Release 19.
# They allow the user everything that a case may ask for, and turn on the protection that the PICS name.
id: document-ue-init-config
title: The initial UE configuration (TS 24.484 7.2)
parts:
  - type: application/vnd.3gpp.mcptt-ue-init-config+xml
    text: |
      <?xml version="1.0" encoding="UTF-8"?>
      <mcptt-UE-initial-configuration xmlns="urn:3gpp:mcptt:mcpttUEinitConfig:1.0" domain="${px_MCX_DomainName_Organization_A}">
        <mcptt-UE-id><Instance-ID-URN>${instance?}</Instance-ID-URN></mcptt-UE-id>
        <name xml:lang="en">mcptt-ss</name>
        <on-network>
          <Timers><T100>2</T100><T101>2</T101><T103>5</T103><T104>2</T104><T132>3</T132></Timers>
          <HPLMN PLMN="${ss_plmn}">
            <service>
              <MCPTT-to-con-ref>${px_MCPTT_ALL_APN}</MCPTT-to-con-ref>
              <MC-common-core-to-con-ref>${px_MCPTT_ALL_APN}</MC-common-core-to-con-ref>
              <MC-ID-to-con-ref>${px_MCPTT_ALL_APN}</MC-ID-to-con-ref>
            </service>
          </HPLMN>
          <App-Server-Info>
            <idms-auth-endpoint>${authentication-endpoint}</idms-auth-endpoint>
            <idms-token-endpoint>${token-endpoint}</idms-token-endpoint>
            <http-proxy>${proxy}</http-proxy>
            <gms>${origin}</gms>
            <cms>${origin}</cms>
            <kms>${kms}</kms>
            <tls-tunnel-auth-method><mutual-authentication>false</mutual-authentication></tls-tunnel-auth-method>
          </App-Server-Info>
          <GMS-URI>${ss_gms_uri}</GMS-URI>
          <group-creation-XUI>${px_MCPTT_ID_User_A}</group-creation-XUI>
          <GMS-XCAP-root-URI>${xcap-root}</GMS-XCAP-root-URI>
          <CMS-XCAP-root-URI>${xcap-root}</CMS-XCAP-root-URI>
          <integrity-protection-enabled>${pc_xml_signatures}</integrity-protection-enabled>
          <confidentiality-protection-enabled>${pc_xml_encryption}</confidentiality-protection-enabled>
          <anyExt>
            <MCPTT-Service-Details>
              <IPv6-Required>false</IPv6-Required>
              <Server-URI>${px_MCPTT_Server_A_URI}</Server-URI>
            </MCPTT-Service-Details>
          </anyExt>
        </on-network>
      </mcptt-UE-initial-configuration>
---
id: document-ue-config
title: The UE configuration (TS 24.484 8.2)
parts:
  - type: application/vnd.3gpp.mcptt-ue-config+xml
    text: |
      <?xml version="1.0" encoding="UTF-8"?>
      <mcptt-UE-configuration xmlns="urn:3gpp:mcptt:mcpttUEConfig:1.0" domain="${px_MCX_DomainName_Organization_A}">
        <mcptt-UE-id><Instance-ID-URN>${instance?}</Instance-ID-URN></mcptt-UE-id>
        <common>
          <private-call><Max-Simul-Call-N10>2</Max-Simul-Call-N10></private-call>
          <MCPTT-Group-Call>
            <Max-Simul-Call-N4>3</Max-Simul-Call-N4>
            <Max-Simul-Trans-N5>5</Max-Simul-Trans-N5>
            <Prioritized-MCPTT-Group>
              <MCPTT-Group-Priority><MCPTT-Group-ID>${group?}</MCPTT-Group-ID><group-priority-hierarchy>7</group-priority-hierarchy></MCPTT-Group-Priority>
            </Prioritized-MCPTT-Group>
          </MCPTT-Group-Call>
        </common>
        <on-network>
          <IPv6Preferred>false</IPv6Preferred>
          <Relay-Service>false</Relay-Service>
        </on-network>
      </mcptt-UE-configuration>
---
id: document-user-profile
title: The user profile (TS 24.484 8.3)
parts:
  - type: application/vnd.3gpp.mcptt-user-profile+xml
    text: |
      <?xml version="1.0" encoding="UTF-8"?>
      <mcptt-user-profile xmlns="urn:3gpp:mcptt:user-profile:1.0" xmlns:cp="urn:ietf:params:xml:ns:common-policy"
          XUI-URI="${px_MCPTT_ID_User_A}" user-profile-index="1">
        <Name xml:lang="en">${px_MCX_User_A_username}</Name>
        <Status>true</Status>
        <ProfileName xml:lang="en">Test profile</ProfileName>
        <Pre-selected-indication/>
        <Common index="1">
          <UserAlias><alias-entry xml:lang="en" index="1">${px_MCX_User_A_username}</alias-entry></UserAlias>
          <MCPTTUserID><uri-entry>${px_MCPTT_ID_User_A}</uri-entry></MCPTTUserID>
          <PrivateCall>
            <PrivateCallList><PrivateCallURI><uri-entry>${px_MCPTT_ID_User_B}</uri-entry></PrivateCallURI></PrivateCallList>
            <EmergencyCall>
              <MCPTTPrivateRecipient>
                <entry entry-info="LocallyDetermined"><uri-entry>${px_MCPTT_ID_User_B}</uri-entry></entry>
                <ProSeUserID-entry><User-Info-ID>000000000000</User-Info-ID></ProSeUserID-entry>
              </MCPTTPrivateRecipient>
            </EmergencyCall>
          </PrivateCall>
          <MCPTT-group-call>
            <MaxSimultaneousCallsN6>3</MaxSimultaneousCallsN6>
            <EmergencyCall>
              <MCPTTGroupInitiation><entry entry-info="UseCurrentlySelectedGroup"><uri-entry>${px_MCPTT_Group_A_ID}</uri-entry></entry></MCPTTGroupInitiation>
            </EmergencyCall>
            <ImminentPerilCall>
              <MCPTTGroupInitiation><entry entry-info="UseCurrentlySelectedGroup"><uri-entry>${px_MCPTT_Group_A_ID}</uri-entry></entry></MCPTTGroupInitiation>
            </ImminentPerilCall>
            <EmergencyAlert><entry entry-info="UseCurrentlySelectedGroup"><uri-entry>${px_MCPTT_Group_A_ID}</uri-entry></entry></EmergencyAlert>
            <Priority>10</Priority>
          </MCPTT-group-call>
          <MissionCriticalOrganization>${ss_organisation}</MissionCriticalOrganization>
        </Common>
        <cp:ruleset>
          <cp:rule id="rights">
            <cp:actions>
              <allow-private-call>true</allow-private-call>
              <allow-manual-commencement>true</allow-manual-commencement>
              <allow-automatic-commencement>true</allow-automatic-commencement>
              <allow-force-auto-answer>true</allow-force-auto-answer>
              <allow-emergency-group-call>${priority-calls}</allow-emergency-group-call>
              <allow-emergency-private-call>true</allow-emergency-private-call>
              <allow-cancel-group-emergency>true</allow-cancel-group-emergency>
              <allow-cancel-private-emergency-call>true</allow-cancel-private-emergency-call>
              <allow-imminent-peril-call>${priority-calls}</allow-imminent-peril-call>
              <allow-cancel-imminent-peril>true</allow-cancel-imminent-peril>
              <allow-activate-emergency-alert>${alerts}</allow-activate-emergency-alert>
              <allow-cancel-emergency-alert>true</allow-cancel-emergency-alert>
              <allow-imminent-peril-change>true</allow-imminent-peril-change>
              <allow-request-affiliated-groups>true</allow-request-affiliated-groups>
              <allow-request-to-affiliate-other-users>true</allow-request-to-affiliate-other-users>
              <allow-recommend-to-affiliate-other-users>true</allow-recommend-to-affiliate-other-users>
              <allow-private-call-to-any-user>true</allow-private-call-to-any-user>
              <allow-private-call-participation>true</allow-private-call-participation>
            </cp:actions>
          </cp:rule>
        </cp:ruleset>
        <OnNetwork index="1">
          <MCPTTGroupInfo>
            <entry><uri-entry>${group?}</uri-entry><display-name xml:lang="en">${group-name}</display-name></entry>
          </MCPTTGroupInfo>
          <MaxAffiliationsN2>20</MaxAffiliationsN2>
          <MaxSimultaneousTransmissionsN7>5</MaxSimultaneousTransmissionsN7>
          <PrivateEmergencyAlert><entry entry-info="LocallyDetermined"><uri-entry>${px_MCPTT_ID_User_B}</uri-entry></entry></PrivateEmergencyAlert>
        </OnNetwork>
      </mcptt-user-profile>
---
id: document-service-config
title: The service configuration (TS 24.484 8.4)
parts:
  - type: application/vnd.3gpp.mcptt-service-config+xml
    text: |
      <?xml version="1.0" encoding="UTF-8"?>
      <service-configuration-info xmlns="urn:3gpp:ns:mcpttServiceConfig:1.0">
        <service-configuration-params domain="${px_MCX_DomainName_Organization_A}">
          <on-network>
            <transmit-time><time-limit>PT30S</time-limit></transmit-time>
            <fc-timers-counters>
              <T1-end-of-rtp-media>PT4S</T1-end-of-rtp-media>
              <T3-stop-talking-grace>PT3S</T3-stop-talking-grace>
              <T7-floor-idle>PT1S</T7-floor-idle>
              <T8-floor-revoke>PT1S</T8-floor-revoke>
              <T11-end-of-RTP-dual>PT4S</T11-end-of-RTP-dual>
              <T12-stop-talking-dual>PT30S</T12-stop-talking-dual>
              <T15-conversation>PT30S</T15-conversation>
              <T16-map-group-to-bearer>PT0.5S</T16-map-group-to-bearer>
              <T17-unmap-group-to-bearer>PT0.2S</T17-unmap-group-to-bearer>
              <T20-floor-granted>PT1S</T20-floor-granted>
              <T55-connect>PT2S</T55-connect>
              <T56-disconnect>PT2S</T56-disconnect>
              <C7-floor-idle>10</C7-floor-idle>
              <C17-unmap-group-to-bearer>3</C17-unmap-group-to-bearer>
              <C20-floor-granted>3</C20-floor-granted>
              <C55-connect>3</C55-connect>
              <C56-disconnect>3</C56-disconnect>
            </fc-timers-counters>
            <signalling-protection>
              <confidentiality-protection>${pc_xml_encryption}</confidentiality-protection>
              <integrity-protection>${pc_xml_signatures}</integrity-protection>
            </signalling-protection>
            <emergency-resource-priority>
              <resource-priority-namespace>${emergency-namespace}</resource-priority-namespace>
              <resource-priority-priority>${emergency-priority}</resource-priority-priority>
            </emergency-resource-priority>
            <imminent-peril-resource-priority>
              <resource-priority-namespace>${imminent-peril-namespace}</resource-priority-namespace>
              <resource-priority-priority>${imminent-peril-priority}</resource-priority-priority>
            </imminent-peril-resource-priority>
            <normal-resource-priority>
              <resource-priority-namespace>${normal-namespace}</resource-priority-namespace>
              <resource-priority-priority>${normal-priority}</resource-priority-priority>
            </normal-resource-priority>
          </on-network>
        </service-configuration-params>
      </service-configuration-info>
---
id: document-group
title: A group document (TS 24.481 7.2)
parts:
  - type: application/vnd.oma.poc.groups+xml
    text: |
      <?xml version="1.0" encoding="UTF-8"?>
      <group xmlns="urn:oma:xml:poc:list-service" xmlns:cp="urn:ietf:params:xml:ns:common-policy"
          xmlns:oxe="urn:oma:xml:xdm:extensions" xmlns:mcpttgi="urn:3gpp:ns:mcpttGroupInfo:1.0">
        <list-service uri="${group}">
          <display-name xml:lang="en">${group-name}</display-name>
          <list>
            <entry uri="${member?}"><mcpttgi:user-priority>${member-priority}</mcpttgi:user-priority></entry>
          </list>
          <cp:ruleset>
            <cp:rule id="members">
              <cp:conditions><is-list-member/></cp:conditions>
              <cp:actions>
                <allow-initiate-conference>true</allow-initiate-conference>
                <join-handling>true</join-handling>
                <mcpttgi:on-network-allow-getting-member-list>true</mcpttgi:on-network-allow-getting-member-list>
                <mcpttgi:allow-MCPTT-emergency-call>true</mcpttgi:allow-MCPTT-emergency-call>
                <mcpttgi:allow-imminent-peril-call>true</mcpttgi:allow-imminent-peril-call>
                <mcpttgi:allow-MCPTT-emergency-alert>true</mcpttgi:allow-MCPTT-emergency-alert>
                <mcpttgi:on-network-allow-conference-state>true</mcpttgi:on-network-allow-conference-state>
              </cp:actions>
            </cp:rule>
          </cp:ruleset>
          <oxe:supported-services>
            <oxe:service enabler="urn:urn-7:3gpp-service.ims.icsi.mcptt">
              <oxe:group-media><mcpttgi:mcptt-speech/></oxe:group-media>
            </oxe:service>
          </oxe:supported-services>
          <mcpttgi:on-network-invite-members>${invite-members}</mcpttgi:on-network-invite-members>
          <mcpttgi:on-network-group-priority>1</mcpttgi:on-network-group-priority>
          <mcpttgi:protect-media>${pc_srtp}</mcpttgi:protect-media>
          <mcpttgi:protect-floor-control-signalling>${pc_srtcp}</mcpttgi:protect-floor-control-signalling>
        </list-service>
      </group>
---
id: document-xcap-caps
title: What the XCAP server has (RFC 4825 12)
parts:
  - type: application/xcap-caps+xml
    text: |
      <?xml version="1.0" encoding="UTF-8"?>
      <xcap-caps xmlns="urn:ietf:params:xml:ns:xcap-caps">
        <auids>
          <auid>xcap-caps</auid>
          <auid>org.3gpp.mcptt.ue-init-config</auid>
          <auid>org.3gpp.mcptt.ue-config</auid>
          <auid>org.3gpp.mcptt.user-profile</auid>
          <auid>org.3gpp.mcptt.service-config</auid>
          <auid>org.openmobilealliance.groups</auid>
          <auid>org.3gpp.MCPTT-GKTP</auid>
        </auids>
        <extensions/>
        <namespaces>
          <namespace>urn:ietf:params:xml:ns:xcap-caps</namespace>
          <namespace>urn:ietf:params:xml:ns:common-policy</namespace>
          <namespace>urn:3gpp:mcptt:mcpttUEinitConfig:1.0</namespace>
          <namespace>urn:3gpp:mcptt:mcpttUEConfig:1.0</namespace>
          <namespace>urn:3gpp:mcptt:user-profile:1.0</namespace>
          <namespace>urn:3gpp:ns:mcpttServiceConfig:1.0</namespace>
          <namespace>urn:oma:xml:poc:list-service</namespace>
          <namespace>urn:oma:xml:xdm:extensions</namespace>
          <namespace>urn:3gpp:ns:mcpttGroupInfo:1.0</namespace>
          <namespace>urn:3gpp:ns:mcpttGKTP:1.0</namespace>
        </namespaces>
      </xcap-caps>
---
# The simulator adds previous-etag, and the other nodes that a subscription lists.
id: send-xcap-diff
title: The entity tags of a subscription's documents (RFC 5874)
parts:
  - type: application/xcap-diff+xml
    text: |
      <?xml version="1.0" encoding="UTF-8"?>
      <xcap-diff xmlns="urn:ietf:params:xml:ns:xcap-diff" xcap-root="${xcap-root}">
        <document sel="${selector?}" new-etag="${etag?}"/>
        <element sel="${key-selector?}"><mgktp:GKTPs xmlns:mgktp="urn:3gpp:ns:mcpttGKTP:1.0"><mgktp:GMK-GKTPs><mgktp:GKTP id="${key-id?}">${key?}</mgktp:GKTP></mgktp:GMK-GKTPs></mgktp:GKTPs></element>
      </xcap-diff>

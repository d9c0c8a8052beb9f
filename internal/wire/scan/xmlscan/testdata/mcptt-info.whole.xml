<?xml version="1.0" encoding="UTF-8"?>
<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0">
  <mcptt-Params>
    <mcptt-access-token type="Normal"><mcpttString>token</mcpttString></mcptt-access-token>
    <session-type>chat</session-type>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:fire@mcptt.example.test</mcpttURI></mcptt-request-uri>
    <mcptt-calling-user-id type="Normal"><mcpttURI>sip:carol@mcptt.example.test</mcpttURI></mcptt-calling-user-id>
    <mcptt-called-party-id type="Normal"><mcpttURI>sip:carol@mcptt.example.test</mcpttURI></mcptt-called-party-id>
    <mcptt-calling-group-id type="Normal"><mcpttURI>sip:fire@mcptt.example.test</mcpttURI></mcptt-calling-group-id>
    <required type="Normal"><mcpttBoolean>false</mcpttBoolean></required>
    <emergency-ind type="Normal"><mcpttBoolean>false</mcpttBoolean></emergency-ind>
    <alert-ind type="Normal"><mcpttBoolean>false</mcpttBoolean></alert-ind>
    <imminentperil-ind type="Normal"><mcpttBoolean>false</mcpttBoolean></imminentperil-ind>
    <broadcast-ind>0</broadcast-ind>
    <mc-org>Fire service</mc-org>
    <floor-state>floor-idle</floor-state>
    <associated-group-id>sip:fire@mcptt.example.test</associated-group-id>
    <originated-by type="Normal"><mcpttURI>sip:carol@mcptt.example.test</mcpttURI></originated-by>
    <MKFC-GKTPs/>
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:11111111-2222-4333-8444-555555555555</mcpttString></mcptt-client-id>
    <alert-ind-rcvd type="Normal"><mcpttBoolean>true</mcpttBoolean></alert-ind-rcvd>
    <anyExt>
      <ambient-listening-type>local-init</ambient-listening-type>
      <release-reason>not selected for call</release-reason>
      <request-type>fa-group-binding-req</request-type>
      <response-type>transfer-private-call-response</response-type>
      <urgency-ind>high</urgency-ind>
      <time-of-request>2024-02-29T10:00:00+01:00</time-of-request>
      <forwarding-reason>no-answer</forwarding-reason>
      <replaces-header-value>a;to-tag=b</replaces-header-value>
      <affiliation-required>true</affiliation-required>
      <notify-remote-user>true</notify-remote-user>
      <emergency-alert-area-ind>true</emergency-alert-area-ind>
      <group-geo-area-ind>true</group-geo-area-ind>
      <call-to-functional-alias-ind>true</call-to-functional-alias-ind>
      <call-transfer-ind>true</call-transfer-ind>
      <call-forwarding-ind>true</call-forwarding-ind>
      <binding-ind>true</binding-ind>
      <transfer-announced-ind>true</transfer-announced-ind>
      <forwarding-target-is-functional-alias>true</forwarding-target-is-functional-alias>
      <selected-group-change-outcome>fail</selected-group-change-outcome>
      <remotely-initiated-call-outcome>fail</remotely-initiated-call-outcome>
      <transfer-call-outcome>fail</transfer-call-outcome>
      <forwarding-call-outcome>fail</forwarding-call-outcome>
      <binding-fa-uri>sip:carol@mcptt.example.test</binding-fa-uri>
      <unbinding-fa-uri>sip:carol@mcptt.example.test</unbinding-fa-uri>
      <forwarded-by-mcptt-id>sip:carol@mcptt.example.test</forwarded-by-mcptt-id>
      <forwarded-by-functional-alias>sip:carol@mcptt.example.test</forwarded-by-functional-alias>
      <forwarding-target-id>sip:carol@mcptt.example.test</forwarding-target-id>
      <forwarding-target-orig-id>sip:carol@mcptt.example.test</forwarding-target-orig-id>
      <user-requested-priority>3</user-requested-priority>
      <forwarding-sequence-number>0</forwarding-sequence-number>
      <functional-alias-URI type="Normal"><mcpttURI>sip:carol@mcptt.example.test</mcpttURI></functional-alias-URI>
      <called-functional-alias-URI type="Normal"><mcpttURI>sip:carol@mcptt.example.test</mcpttURI></called-functional-alias-URI>
      <non-acknowledged-user type="Normal"><mcpttURI>sip:carol@mcptt.example.test</mcpttURI></non-acknowledged-user>
      <emergency-ind-rcvd type="Normal"><mcpttBoolean>1</mcpttBoolean></emergency-ind-rcvd>
      <multiple-devices-ind type="Normal"><mcpttBoolean>1</mcpttBoolean></multiple-devices-ind>
      <forwarding-immediate-list>
        <entry>
          <uri-entry>sip:carol@mcptt.example.test</uri-entry>
          <display-name>Carol</display-name>
        </entry>
      </forwarding-immediate-list>
      <forwarding-other-list>
        <entry>
          <uri-entry>sip:carol@mcptt.example.test</uri-entry>
        </entry>
      </forwarding-other-list>
    </anyExt>
  </mcptt-Params>
</mcpttinfo>

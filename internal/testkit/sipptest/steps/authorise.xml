<send retrans="500"><![CDATA[
PUBLISH sip:mcptt-orig-part@mcptt.example.test SIP/2.0
{{template "via"}}
{{template "to-server" .}}
To: <{{.Identity}}>
Call-ID: settings///[call_id]
CSeq: 3 PUBLISH
Event: poc-settings
Expires: 4294967295
Content-Type: multipart/mixed;boundary=part
Content-Length: [len]

--part
Content-Type: application/vnd.3gpp.mcptt-info+xml

<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
<mcptt-access-token type="Normal"><mcpttString>token-of-sipp</mcpttString></mcptt-access-token>
{{template "client-id"}}
</mcptt-Params></mcpttinfo>
--part
Content-Type: application/poc-settings+xml

<poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings" xmlns:mcs="urn:3gpp:mcsSettings:1.0">
<entity id="urn:uuid:5199c11e-0000-4000-8000-000000000001">
<am-settings><answer-mode>automatic</answer-mode></am-settings>
<mcs:selected-user-profile-index><mcs:user-profile-index>1</mcs:user-profile-index></mcs:selected-user-profile-index>
</entity>
</poc-settings>
--part--
]]></send>
<recv response="200"/>

{{/* Accepts a MESSAGE. If that asks for the location, reports it and stops SIPp. It is a scenario for messages outside SIPp's own call. */}}
<recv request="MESSAGE">
  <action><ereg regexp="RequestId=.([-a-zA-Z0-9]+)" search_in="body" assign_to="asked,id"/></action>
</recv>
<send next="report" test="asked"><![CDATA[
SIP/2.0 200 OK
{{template "response"}}
[last_To:];tag=located[pid]
Content-Length: 0
]]></send>
<nop next="end"/>
<label id="report"/>
<send retrans="500"><![CDATA[
MESSAGE sip:mcptt-orig-part@mcptt.example.test SIP/2.0
{{template "via"}}
{{template "to-server" .}}
To: <sip:mcptt-orig-part@mcptt.example.test>
Call-ID: report///[call_id]
CSeq: 20 MESSAGE
{{template "accept-contact"}}
Content-Type: application/vnd.3gpp.mcptt-location-info+xml
Content-Length: [len]

<location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0"><Report ReportType="NonEmergency" ReportID="[$id]">
{{template "whereabouts"}}
</Report></location-info>
]]></send>
<recv response="200"/>
<nop><action><exec int_cmd="stop_now"/></action></nop>
<label id="end"/>

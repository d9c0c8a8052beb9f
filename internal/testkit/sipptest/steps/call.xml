{{define "in-dialog"}}{{template "via"}}
[routes]
From: <{{.Identity}}>;tag=sipp[pid]
To: <sip:mcptt-orig-part@mcptt.example.test>[peer_tag_param]
Call-ID: [call_id]
Content-Length: 0{{end}}

<send retrans="500"><![CDATA[
INVITE sip:mcptt-orig-part@mcptt.example.test SIP/2.0
{{template "via"}}
{{template "to-server" .}}
To: <sip:mcptt-orig-part@mcptt.example.test>
Call-ID: [call_id]
CSeq: 10 INVITE
{{template "contact"}}
{{template "accept-contact"}}
Accept: application/sdp, application/vnd.3gpp.mcptt-info+xml
Allow: INVITE, ACK, CANCEL, BYE, UPDATE, PRACK, INFO, MESSAGE, NOTIFY, REFER, OPTIONS
User-Agent: SIPp playing an MCPTT client
Supported: timer
Session-Expires: 1800
P-Early-Media: inactive
Answer-Mode: Auto
{{- if .Emergency}}
Resource-Priority: mcpttp.8
{{- end}}
Content-Type: multipart/mixed;boundary=part
Content-Length: [len]

--part
Content-Type: application/sdp

{{template "media"}}
a=fmtp:MCPTT mc_priority=3;mc_granted

--part
Content-Type: application/vnd.3gpp.mcptt-info+xml

<?xml version="1.0" encoding="UTF-8"?>
<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
<session-type>prearranged</session-type>
<mcptt-request-uri type="Normal"><mcpttURI>sip:group-a@mcptt.example.test</mcpttURI></mcptt-request-uri>
{{- if .Emergency}}
<emergency-ind type="Normal"><mcpttBoolean>true</mcpttBoolean></emergency-ind>
<alert-ind type="Normal"><mcpttBoolean>{{.Alert}}</mcpttBoolean></alert-ind>
{{- end}}
{{template "client-id"}}
</mcptt-Params></mcpttinfo>
{{- if .Location}}
--part
Content-Type: application/vnd.3gpp.mcptt-location-info+xml

<?xml version="1.0" encoding="UTF-8"?>
<location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0"><Report ReportType="Emergency">
{{template "whereabouts"}}
</Report></location-info>
{{- end}}
--part--
]]></send>
<recv response="100" optional="true"/>
<recv response="180" optional="true"/>
<recv response="183" optional="true"/>
<recv response="200" rrs="true">
  <action><ereg regexp="AMR-WB/16000" search_in="body" check_it="true" assign_to="codec"/></action>
</recv>
<Reference variables="codec"/>
<send><![CDATA[
ACK [next_url] SIP/2.0
{{template "in-dialog" .}}
CSeq: 10 ACK

]]></send>
<send retrans="500"><![CDATA[
BYE [next_url] SIP/2.0
{{template "in-dialog" .}}
CSeq: 11 BYE

]]></send>
<recv response="200"/>

{{define "subscribe-headers"}}{{template "contact"}}
Call-ID: status///[call_id]
Event: presence
Accept: application/pidf+xml{{end}}

{{define "take-notify"}}<send><![CDATA[
SIP/2.0 200 OK
{{template "response"}}
[last_To:]
Content-Length: 0

]]></send>{{end}}

<send retrans="500"><![CDATA[
SUBSCRIBE sip:mcptt-orig-part@mcptt.example.test SIP/2.0
{{template "via"}}
{{template "to-server" .}}
To: <sip:mcptt-orig-part@mcptt.example.test>
{{template "subscribe-headers"}}
CSeq: 4 SUBSCRIBE
Expires: 4294967295
Content-Type: multipart/mixed;boundary=part
Content-Length: [len]

--part
Content-Type: application/vnd.3gpp.mcptt-info+xml

<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
<mcptt-request-uri type="Normal"><mcpttURI>sip:user-a@mcptt.example.test</mcpttURI></mcptt-request-uri>
</mcptt-Params></mcpttinfo>
--part
Content-Type: application/simple-filter+xml

<filter-set xmlns="urn:ietf:params:xml:ns:simple-filter"><filter id="1"/></filter-set>
--part--
]]></send>
<recv response="200" rrs="true"/>
<recv request="NOTIFY"><action>
<ereg search_in="hdr" header="Subscription-State:" regexp="active;expires=3600" check_it="true" assign_to="state"/>
<ereg search_in="body" regexp="tuple id=.urn:uuid:5199c11e-0000-4000-8000-000000000001" check_it="true" assign_to="state"/>
<ereg search_in="hdr" header="From:" regexp="tag=[^;]+" check_it="true" assign_to="tag"/>
</action></recv>
{{template "take-notify"}}

<send retrans="500"><![CDATA[
SUBSCRIBE [next_url] SIP/2.0
{{template "via"}}
[routes]
From: <{{.Identity}}>;tag=sipp[pid]
To: <sip:mcptt-orig-part@mcptt.example.test>;[$tag]
{{template "subscribe-headers"}}
CSeq: 5 SUBSCRIBE
Expires: 0
Content-Length: 0

]]></send>
<recv response="200"/>
<recv request="NOTIFY"><action>
<ereg search_in="hdr" header="Subscription-State:" regexp="terminated" check_it="true" assign_to="state"/>
</action></recv>
{{template "take-notify"}}

{{define "register-head"}}REGISTER sip:ims.example.test SIP/2.0
{{template "via"}}
From: <{{.Identity}}>;tag=sipp[pid]
To: <{{.Identity}}>
Call-ID: register///[call_id]
{{template "contact"}}
Expires: 600000
Supported: path{{end}}

<send retrans="500"><![CDATA[
{{template "register-head" .}}
CSeq: 1 REGISTER
Authorization: Digest username="{{.PrivateID}}", realm="ims.example.test", uri="sip:ims.example.test", nonce="", response=""
Content-Length: 0

]]></send>
<recv response="401" auth="true"/>
<send retrans="500"><![CDATA[
{{template "register-head" .}}
CSeq: 2 REGISTER
[authentication username={{.PrivateID}} aka_K={{.K}} aka_OP={{.OP}} aka_AMF={{.AMF}}]
Content-Length: 0

]]></send>
<recv response="200"/>

package refclient

import (
	"bytes"
	"fmt"
	"mime"
	"regexp"
	"slices"
	"strings"
)

const (
	compactNames    habitName = "compact-names"
	lowerCaseNames  habitName = "lower-case-names"
	sortedHeaders   habitName = "sorted-headers"
	foldedLines     habitName = "folded-lines"
	joinedLists     habitName = "joined-lists"
	splitLists      habitName = "split-lists"
	spacedParams    habitName = "spaced-parameters"
	upperCaseParams habitName = "upper-case-parameters"
	displayNames    habitName = "display-names"
	bareTo          habitName = "bare-to"
	tightDigest     habitName = "tight-digest"
	paddedLength    habitName = "padded-length"
	ownReasons      habitName = "own-reason-phrases"
	furtherHeaders  habitName = "further-headers"

	quotedBoundary    habitName = "quoted-boundary"
	multipartPreamble habitName = "multipart-preamble"
	partLengths       habitName = "part-lengths"
	extraPart         habitName = "extra-part"
	infoLast          habitName = "mcptt-info-last"
	xmlCharset        habitName = "xml-charset"

	xmlPrefixes     habitName = "xml-prefixes"
	numericBooleans habitName = "numeric-booleans"
	bareXML         habitName = "bare-xml"
	xmlComments     habitName = "xml-comments"
	xmlApostrophes  habitName = "xml-apostrophes"
	xmlReferences   habitName = "xml-references"
)

// spellingProcedure writes a message in other ways that mean the same.
func spellingProcedure() procedure {
	return procedure{habits: map[habitName]habit{
		compactNames:    {"headers have their one-letter names", "RFC 3261 7.3.3; pjsip, sip_msg.c"},
		lowerCaseNames:  {"header names are in lower case", "RFC 3261 7.3.1"},
		sortedHeaders:   {"headers are in the order of the alphabet, so Via is last", "RFC 3261 7.3.1"},
		foldedLines:     {"each item of a list, and each feature tag, starts a new line", "RFC 3261 7.3.1"},
		joinedLists:     {"all values of Via, Route, Record-Route, Accept-Contact and Require share a line", "RFC 3261 7.3.1"},
		splitLists:      {"each value of Accept, Allow, Supported and the security headers has its own line", "RFC 3261 7.3.1"},
		spacedParams:    {"there are spaces around the ; and = of header parameters", "RFC 3261 25.1"},
		upperCaseParams: {"the names of header parameters are in upper case", "RFC 3261 7.3.1"},
		displayNames:    {"a request's From, Contact and P-Preferred-Identity have a display name, with a comma and quotes in it", "RFC 3261 20.10"},
		bareTo:          {"a request's To has no angle brackets where it needs none", "RFC 3261 20.10"},
		tightDigest:     {"Authorization has no space after its commas", "RFC 3261 25.1; MCOP"},
		paddedLength:    {"spaces stand before the number in Content-Length", "RFC 3261 7.3.1; pjsip, sip_msg.c"},
		ownReasons:      {"reason phrases are in another language", "RFC 3261 7.2"},
		furtherHeaders:  {"requests have User-Agent, Allow and Privacy: none, and responses have Server", "RFC 3261 20, RFC 3323 4.2; MCOP"},

		quotedBoundary:    {"the multipart boundary is quoted, and has a space and punctuation in it", "RFC 2046 5.1.1"},
		multipartPreamble: {"there is text before the first part and after the last", "RFC 2046 5.1.1"},
		partLengths:       {"each part has a Content-Length", "RFC 2046 5.1.1; pjsip, sip_multipart.c"},
		extraPart:         {"a multipart request has one more part, of the maker's own type and marked optional", "RFC 3261 20.11, RFC 5621"},
		infoLast:          {"mcptt-info comes after a request's other XML parts", "TS 24.379 6.5; MCOP"},
		xmlCharset:        {"the Content-Type of XML has a charset", "RFC 7303 3"},

		xmlPrefixes:     {"every XML element has a namespace prefix", "Namespaces in XML 1.0, 4"},
		numericBooleans: {"XML booleans are 1 and 0", "XML Schema part 2, 3.2.2"},
		bareXML:         {"XML is on one line, with no declaration", "XML 1.0 2.8; MCOP has no declaration in its REGISTER"},
		xmlComments:     {"XML has comments", "XML 1.0 2.5"},
		xmlApostrophes:  {"XML attributes are in apostrophes", "XML 1.0 3.1"},
		xmlReferences:   {"the @ in XML text is a character reference", "XML 1.0 4.1"},
	}}
}

// written returns a message as it goes on the wire. XML is spelt before it is
// signed, and the rest after.
func (d *device) written(m *message) []byte {
	out := *m
	out.headers = slices.Clone(m.headers)
	d.spellXMLParts(&out)
	m = d.protected(&out)
	d.spellMultipart(m)
	d.addFurtherHeaders(m)
	length := fmt.Sprint(len(m.body))
	if d.does(paddedLength) {
		length = fmt.Sprintf("%6s", length)
	}
	m.add("Content-Length", length)
	d.arrangeHeaders(m)
	for i, h := range m.headers {
		m.headers[i] = header{d.spellName(h.name), d.spellValue(m, h)}
	}
	if m.status != 0 && d.does(ownReasons) {
		m.reason = fmt.Sprintf("Réponse de classe %d", m.status/100)
	}
	return m.serialised()
}

func (d *device) addFurtherHeaders(m *message) {
	const product = "mcptt-ss/1 (reference client)"
	switch {
	case !d.does(furtherHeaders), m.method == "ACK", m.method == "CANCEL":
	case m.status != 0:
		m.add("Server", product)
	default:
		m.headers = append(m.headers, header{"User-Agent", product}, d.allow(), header{"Privacy", "none"})
	}
}

// arrangeHeaders keeps the order of the values of each header, which is all that counts.
func (d *device) arrangeHeaders(m *message) {
	var lines []header
	for _, h := range m.headers {
		earlier := slices.IndexFunc(lines, func(line header) bool { return line.name == h.name })
		switch {
		case d.does(joinedLists) && earlier >= 0 && among(h.name, "Via Route Record-Route Accept-Contact Require"):
			lines[earlier].value += ", " + h.value
		case d.does(splitLists) && among(h.name, "Accept Allow Supported Security-Client Security-Verify"):
			for _, item := range split(h.value, ',') {
				lines = append(lines, header{h.name, item})
			}
		default:
			lines = append(lines, h)
		}
	}
	if d.does(sortedHeaders) {
		slices.SortStableFunc(lines, func(a, b header) int { return strings.Compare(a.name, b.name) })
	}
	m.headers = lines
}

func among(word, words string) bool { return slices.Contains(strings.Fields(words), word) }

func (d *device) spellName(name string) string {
	for short, long := range longNames {
		if long == name && d.does(compactNames) {
			return short
		}
	}
	if d.does(lowerCaseNames) {
		return strings.ToLower(name)
	}
	return name
}

func (d *device) spellValue(m *message, h header) string {
	comma := ", "
	if h.name == "Authorization" && d.does(tightDigest) {
		comma = ","
	}
	if d.does(foldedLines) {
		comma = strings.TrimSpace(comma) + "\r\n "
	}
	if among(h.name, "Authorization Accept Allow Supported Require Route Record-Route") {
		return strings.Join(split(h.value, ','), comma)
	}
	if !among(h.name, "Via From To Contact P-Preferred-Identity Accept-Contact Session-Expires Content-Type Security-Client P-Access-Network-Info") {
		return h.value
	}
	items := split(h.value, ',')
	for i, item := range items {
		params := split(item, ';')
		items[i] = params[0]
		if m.status == 0 {
			items[i] = d.spellAddress(h.name, params[0])
		}
		for _, p := range params[1:] {
			items[i] += d.spellParameter(p)
		}
	}
	return strings.Join(items, comma)
}

func (d *device) spellAddress(name, address string) string {
	switch {
	case !strings.HasPrefix(address, "<"):
	case d.does(displayNames) && among(name, "From Contact P-Preferred-Identity"):
		return `"Unit 7, \"Zoë\" <north>; day" ` + address
	case d.does(bareTo) && name == "To" && !strings.ContainsAny(address, ",;?"):
		return strings.Trim(address, "<>")
	}
	return address
}

// spellParameter returns a header parameter with the semicolon before it.
func (d *device) spellParameter(p string) string {
	name, value, valued := strings.Cut(p, "=")
	semicolon, equals := ";", "="
	if d.does(spacedParams) {
		semicolon, equals = " ; ", " = "
	}
	if d.does(foldedLines) && strings.HasPrefix(name, "+") {
		semicolon = "\r\n\t" + semicolon
	}
	if d.does(upperCaseParams) {
		name = strings.ToUpper(name)
	}
	if !valued {
		return semicolon + name
	}
	return semicolon + name + equals + value
}

func (d *device) spellMultipart(m *message) {
	outer, params, _ := mime.ParseMediaType(m.get("Content-Type"))
	entities, boundary := m.entities(), params["boundary"]
	for i, e := range entities {
		if e.isXML() && d.does(xmlCharset) {
			entities[i].headers[0].value += ";charset=UTF-8"
			if boundary == "" {
				m.set("Content-Type", m.get("Content-Type")+";charset=UTF-8")
			}
		}
	}
	if boundary == "" {
		return
	}
	isInfo := func(e entity) bool { return strings.HasPrefix(e.get("Content-Type"), typeInfo) }
	if i := slices.IndexFunc(entities, isInfo); i >= 0 && m.status == 0 && d.does(infoLast) {
		for ; i+1 < len(entities) && entities[i+1].isXML(); i++ {
			entities[i], entities[i+1] = entities[i+1], entities[i]
		}
	}
	if m.status == 0 && d.does(extraPart) {
		entities = append(entities, entity{
			[]header{{"Content-Type", "application/vnd.example.battery"}, {"Content-Disposition", "render;handling=optional"}}, []byte("level=80"),
		})
	}
	if d.does(partLengths) {
		for i := range entities {
			e := &entities[i]
			e.headers = append(e.headers, header{"Content-Length", fmt.Sprint(len(e.content))})
		}
	}
	if d.does(quotedBoundary) {
		boundary = "=_(next, part:) " + boundary
		m.set("Content-Type", fmt.Sprintf("%s;boundary=%q", outer, boundary))
	}
	m.body = multipartBody(boundary, entities)
	if d.does(multipartPreamble) {
		m.body = fmt.Appendf(nil, "This message has several parts.\r\n%sThat was the last.\r\n", m.body)
	}
}

func (d *device) spellXMLParts(m *message) {
	for _, e := range m.entities() {
		if e.isXML() {
			m.body = bytes.Replace(m.body, e.content, []byte(d.spellXML(string(e.content))), 1)
		}
	}
}

// These fit the XML that the client writes, in which text has no <, > or ".
var (
	xmlIndent      = regexp.MustCompile(`>\s+<`)
	xmlDeclaration = regexp.MustCompile(`^<\?xml.*?\?>`)
	xmlLeaf        = regexp.MustCompile(`>[^<]+</`)
	xmlUnprefixed  = regexp.MustCompile(`(</?)([\w-]+[\s/>])`)
	xmlEndTags     = regexp.MustCompile(`(</[^>]+>\s*)(</)`)
)

func (d *device) spellXML(document string) string {
	if d.does(numericBooleans) {
		document = strings.NewReplacer(">true<", ">1<", ">false<", ">0<").Replace(document)
	}
	if d.does(xmlReferences) {
		document = xmlLeaf.ReplaceAllStringFunc(document, func(text string) string { return strings.ReplaceAll(text, "@", "&#64;") })
	}
	if d.does(xmlPrefixes) {
		document = strings.ReplaceAll(xmlUnprefixed.ReplaceAllString(document, "${1}ns0:$2"), ` xmlns="`, ` xmlns:ns0="`)
	}
	if d.does(bareXML) {
		document = xmlDeclaration.ReplaceAllString(xmlIndent.ReplaceAllString(document, "><"), "")
	}
	if d.does(xmlComments) {
		document = xmlEndTags.ReplaceAllString(document, "$1<!-- <end/> -->$2")
	}
	if d.does(xmlApostrophes) {
		document = strings.ReplaceAll(document, `"`, `'`)
	}
	return document
}

package evidence

import (
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

func TestADriversWordsLoseTheirSecrets(t *testing.T) {
	p := &settings.PIXIT{Command: []string{"drive", "shell", "--token", "QQ1", "--key=QQ two", "-p", "QQQQ"}, URL: "http://u:QQ3@h.test/?t=QQQ4"}
	p.SignIn.Password = `QQ"five<é QQ`
	for _, said := range []string{
		"shell --token QQ1 --key=QQ two -p QQQQ", "bad QQ1.", `{"password":"QQ\"five\u003cé QQ"}`, `pw QQ\"five<\u00e9 QQ`, "QQ%22five%3C%C3%A9+QQ",
		"QQ3 and QQQ4", "Bearer QQother", textfile.Clip(`pw QQ"five<é QQ`, 7),
	} {
		if got := SecretsOf(p).Mask(said); strings.Contains(got, "QQ") {
			t.Errorf("%s became %s", said, got)
		}
	}
	const plain = "drive shell: the password was not taken"
	if got := SecretsOf(p).Mask(plain); got != plain {
		t.Errorf("got %s", got)
	}
}

func TestPasswordsOfURIsAndSDPKeysAreMasked(t *testing.T) {
	const message = "INVITE sip:a:QQ@h.test SIP/2.0\r\nTo: <SIPS:b:QQ@h.test>\r\nRoute: <sip:h.test:5060;x=a@b>\r\n\r\nk=clear:QQ\r\nk=base64:QQ==\r\nk=uri:https://QQ\r\n"
	if text, _ := Mask([]byte(message), nil); strings.Contains(text, "QQ") || !strings.Contains(text, "<sip:h.test:5060;x=a@b>") {
		t.Errorf("got %s", text)
	}
	f := MaskFinding(verdict.Finding{Expected: "sip:a:QQ@h.test", Got: `"k=clear:QQ"`}, nil, nil)
	if strings.Contains(f.Expected+f.Got, "QQ") {
		t.Errorf("got %+v", f)
	}
}

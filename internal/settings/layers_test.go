package settings

import (
	"strings"
	"testing"
)

func TestOnlyTheReferenceProfileHasLayersOnDemand(t *testing.T) {
	p := mustLoad(t, Sources{Reference: true, Sets: []string{"pc_configuration=false", "pc_http_proxy=true"}})
	if !p.Demand("pc_sign_in", "pc_configuration") || !p.SignIn.On || p.Documents.Configuration || !p.HTTPS.Proxy {
		t.Errorf("want pc_sign_in turned on, and what the user set left alone:\n%v", p)
	}
	if p.Demand("pc_sign_in") {
		t.Error("the same demand changed a layer")
	}
	if !p.Demand() || p.SignIn.On {
		t.Error("pc_sign_in stayed on")
	}
	if device := mustLoad(t, Sources{}); device.Demand("pc_sign_in") || device.SignIn.On {
		t.Error("a real device's layer was turned on")
	}
}

func TestTLSItemsSayWhyTheyAreRefused(t *testing.T) {
	for set, want := range map[string]string{
		"px_MCX_TLS_CipherSuite=TLS_RSA_WITH_NULL_SHA":        "does not encrypt",
		"px_MCX_TLS_CipherSuite=TLS_PSK_WITH_AES_128_CBC_SHA": "needs a pre-shared key",
		"px_MCX_TLS_CipherSuite=AES128-SHA":                   "is not a cipher suite",
		"ss_tls_names=idms.example.test:443":                  "without a port",
		"ss_plmn=001":                                         "5 or 6 digits",
	} {
		if _, err := Load(Sources{Sets: []string{set}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", set, err, want)
		}
	}
}

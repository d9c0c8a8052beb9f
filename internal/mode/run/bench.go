package run

import (
	"context"
	"os"
	"sync/atomic"

	"github.com/mcptt-ss/mcptt-ss/internal/device/operator"
	"github.com/mcptt-ss/mcptt-ss/internal/device/refclient"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/network"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// bench is what lasts for a whole run, or for one of its variants: the network, and the way to work the device.
type bench struct {
	config    Config
	pixit     *settings.PIXIT // with the ports that were bound
	console   *reports.Console
	network   *network.Network
	driver    uppertester.Driver
	reference *refclient.Client
	// page is the operator's, or nil.
	page *operator.Console
	// tables holds those that messages have been matched against.
	tables evidence.Tables
	// log is the present case's. Retransmission timers write to it too.
	log atomic.Pointer[caseLog]
	// deviceOn is true from a power_on to the next power_off.
	deviceOn bool
	// emergencyOf is the case whose emergency the device may still be in, or "".
	emergencyOf string
	// driverWorks is true once the upper tester has done an action, until it is given up for lost.
	driverWorks bool
}

func openBench(config Config, p *settings.PIXIT, tables evidence.Tables, page *operator.Console) (b *bench, err error) {
	b = &bench{config: config, console: config.Console, tables: tables, page: page}
	b.log.Store(&caseLog{})
	b.network, err = network.Open(p, config.Templates, func(p transport.Packet) { b.log.Load().sent(p) })
	if err != nil {
		return nil, err
	}
	b.pixit = b.network.PIXIT
	if err := b.connectDriver(); err != nil {
		b.network.Close()
		return nil, err
	}
	return b, nil
}

func (b *bench) connectDriver() (err error) {
	switch p := b.pixit; p.Driver {
	case settings.DriverBuiltin:
		b.reference, err = refclient.New(p, p.PCSCF())
		b.driver = b.reference
	case settings.DriverExec:
		b.driver = uppertester.Exec(p.Command)
	case settings.DriverHTTP:
		b.driver = uppertester.HTTP(p.URL)
	case settings.DriverPrompt:
		b.driver = uppertester.Prompt(os.Stdin, terminal{b.console})
	case settings.DriverWeb:
		b.driver = b.page
	default:
		b.driver = uppertester.None(terminal{b.console})
	}
	b.driver = discreet{b.driver, evidence.SecretsOf(b.pixit)}
	return err
}

// discreet masks a driver's words before anything can print or keep them.
type discreet struct {
	driver  uppertester.Driver
	secrets evidence.Secrets
}

func (d discreet) Do(ctx context.Context, request uppertester.Request) uppertester.Reply {
	reply := d.driver.Do(ctx, request)
	if reply.Detail != "" {
		reply.Detail = d.secrets.Mask(reply.Detail)
	}
	return reply
}

// terminal prints to the operator, after the case and the step that the text belongs to.
type terminal struct{ console *reports.Console }

func (t terminal) Write(text []byte) (int, error) {
	t.console.Flush()
	return os.Stdout.Write(text)
}

// notes say what limits the evidence of the whole run.
func (b *bench) notes() []string {
	var notes []string
	switch b.pixit.Driver {
	case settings.DriverBuiltin:
		notes = append(notes, "The device was the built-in reference client.")
	case settings.DriverNone:
		notes = append(notes, "ut_driver is none: what the device shows its user was not checked.")
	}
	if b.pixit.Security == settings.SecAgree {
		notes = append(notes, "Security was agreed in headers and ports only, with no ESP.")
	}
	return notes
}

func (b *bench) close() {
	if b.reference != nil {
		b.reference.Close()
	}
	b.network.Close()
}

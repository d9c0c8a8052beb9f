package refclient

// optionsProcedure answers a query for capabilities (RFC 3261 11.2).
func optionsProcedure() procedure {
	return procedure{handlers: []handler{{method: "OPTIONS", serve: (*device).answerOptions}}}
}

func (d *device) answerOptions(tx *serverTx) {
	d.respond(tx, tx.response(200, "OK", d.allow(),
		header{"Accept", acceptedTypes}, header{"Supported", "timer, 100rel"}, header{"Contact", d.contact()}))
}

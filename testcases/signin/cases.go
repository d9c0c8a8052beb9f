// Package signin holds the cases of what a client needs before it has service:
// sign-in, service authorisation, configuration documents and keys.
package signin

import "github.com/mcptt-ss/mcptt-ss/ss"

// Cases returns the cases of this area.
func Cases() []ss.TestCase {
	return []ss.TestCase{
		signInRefused,
		signInExpiredToken,
		signInStartUp,
		configPriority,
		startUpSecured, // 5.1
		cskDownload,    // 5.6
	}
}

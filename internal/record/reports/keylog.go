package reports

import (
	"errors"
	"os"
	"path/filepath"
)

// keyLogFile is one file for the run, because a connection may outlast its case.
const keyLogFile = "tls-keys.log"

// appendKeyLog adds a case's TLS secrets to the log beside its capture. Only
// its owner may read the log.
func appendKeyLog(capture string, lines []byte) error {
	if len(lines) == 0 {
		return nil
	}
	file, err := os.OpenFile(filepath.Join(filepath.Dir(capture), keyLogFile), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	_, err = file.Write(lines)
	return errors.Join(err, file.Close())
}

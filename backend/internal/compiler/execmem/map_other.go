//go:build ios || (!(unix && (amd64 || arm64)) && !(windows && amd64))

package execmem

import "errors"

// mapCode refuses without asking the system. On iOS asking would mislead: the mapping
// succeeds, and the kernel then kills the process when it runs the unsigned page. Builds
// for iPadOS, tvOS, watchOS, visionOS and Mac Catalyst have the ios tag too.
func mapCode([]byte) ([]byte, error) { return nil, errors.ErrUnsupported }

func unmapCode([]byte) {}

func isShortage(error) bool { return false }

package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/ss"
)

// shardFlag is --shard I/N. The zero value takes every case.
type shardFlag struct{ index, count int }

func (*shardFlag) Type() string { return "I/N" }

func (f *shardFlag) String() string {
	if f.count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", f.index, f.count)
}

func (f *shardFlag) Set(text string) error {
	index, count, _ := strings.Cut(text, "/")
	var errIndex, errCount error
	f.index, errIndex = strconv.Atoi(index)
	f.count, errCount = strconv.Atoi(count)
	if errIndex != nil || errCount != nil || f.index < 1 || f.index > f.count {
		return errors.New("write I/N, with I from 1 to N, as in 1/2")
	}
	return nil
}

// take returns the shard's cases, and its record.
func (f *shardFlag) take(selected []ss.TestCase) ([]ss.TestCase, *evidence.Shard, error) {
	if f.count == 0 {
		return selected, nil, nil
	}
	var share []ss.TestCase
	shard := &evidence.Shard{Index: f.index, Count: f.count}
	for i, c := range selected {
		shard.Selected = append(shard.Selected, c.ID())
		if evidence.ShardOf(i, f.count) == f.index {
			share = append(share, c)
		}
	}
	if share == nil {
		return nil, nil, fmt.Errorf("shard %s has no case, since the selection has only %d: use fewer shards", f, len(selected))
	}
	return share, shard, nil
}

package lanemath

import "github.com/swell-go/swell/backend/internal/compiler/lane"

// Random returns two numbers from [0, 1) for each float64 position. They are the
// halves of a block of Philox4x32-10, by Salmon, Moraes, Dror and Shaw, whose key is
// the seed and whose counter is the position and the stream.
func Random(position V, seed uint64, stream uint32) [2]V {
	const (
		multiplier0, multiplier1 = 0xD2511F53, 0xCD9E8D57
		keyStep0, keyStep1       = 0x9E3779B9, 0xBB67AE85
	)
	// Each 32-bit word is the low half of a lane. The high half is garbage until unit clears it.
	word := func(v uint32) V { return position.bits(uint64(v)) }
	counter := position.to(position.ToSmallInt(position.Value))
	c := [4]V{counter, counter.shiftRight(32), word(stream), word(0)}
	key0, key1 := uint32(seed), uint32(seed>>32)
	for range 10 {
		p0, p1 := c[0].op(lane.MulHalves, word(multiplier0)), c[2].op(lane.MulHalves, word(multiplier1))
		c = [4]V{
			p1.shiftRight(32).op(lane.Xor, c[1].op(lane.Xor, word(key0))), p1,
			p0.shiftRight(32).op(lane.Xor, c[3].op(lane.Xor, word(key1))), p0,
		}
		key0, key1 = key0+keyStep0, key1+keyStep1
	}
	unit := func(high, low V) V {
		return high.shiftLeft(32).or(low.and(word(1<<32 - 1))).shiftRight(12).or(position.c(1)).plus(-1)
	}
	return [2]V{unit(c[0], c[1]), unit(c[2], c[3])}
}

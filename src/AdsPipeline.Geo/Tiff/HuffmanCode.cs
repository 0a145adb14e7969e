namespace AdsPipeline.Geo.Tiff;

/// <summary>Deflate's prefix codes: RFC 1951, section 3.2.2.</summary>
internal static class HuffmanCode
{
    private const int Longest = 15;

    /// <summary>Gives common symbols short codes, and unused ones a length of 0.</summary>
    public static void ChooseLengths(ReadOnlySpan<int> counts, Span<byte> lengths)
    {
        Span<long> used = stackalloc long[counts.Length];
        var usedCount = 0;
        for (var symbol = 0; symbol < counts.Length; symbol++)
        {
            // A code needs two symbols to be complete.
            if (counts[symbol] > 0 || symbol < 2)
            {
                used[usedCount++] = ((long)counts[symbol] << 16) | (long)symbol;
            }
        }

        used = used[..usedCount];
        used.Sort();
        Span<int> depths = stackalloc int[(2 * usedCount) - 1];
        var leastCount = 1;
        while (FindDepths(used, leastCount, depths) > Longest)
        {
            leastCount *= 4;
        }

        lengths.Clear();
        for (var leaf = 0; leaf < usedCount; leaf++)
        {
            lengths[(ushort)used[leaf]] = (byte)depths[leaf];
        }
    }

    /// <summary>The codes that these lengths stand for.</summary>
    public static void Assign(ReadOnlySpan<byte> lengths, Span<Bits> codes)
    {
        Span<int> withLength = stackalloc int[Longest + 1];
        foreach (var length in lengths)
        {
            withLength[length]++;
        }

        Span<int> next = stackalloc int[Longest + 1];
        for (var length = 2; length <= Longest; length++)
        {
            next[length] = 2 * (next[length - 1] + withLength[length - 1]);
        }

        for (var symbol = 0; symbol < lengths.Length; symbol++)
        {
            var length = lengths[symbol];
            codes[symbol] = length == 0 ? default : new Bits(Reversed(next[length]++) >> (16 - length), length);
        }
    }

    /// <summary>Joins the two lightest nodes until one is left. Returns the greatest depth.</summary>
    /// <param name="leaves">Ascending, each a count above 16 bits of symbol.</param>
    /// <param name="leastCount">Rarer symbols count as this common, which flattens the tree.</param>
    private static int FindDepths(ReadOnlySpan<long> leaves, int leastCount, Span<int> depths)
    {
        Span<long> weights = stackalloc long[depths.Length];
        Span<int> parents = stackalloc int[depths.Length];
        for (var i = 0; i < leaves.Length; i++)
        {
            weights[i] = Math.Max(leaves[i] >> 16, leastCount);
        }

        // Joined nodes are made in ascending order too, so the lightest heads one of two queues.
        var leaf = 0;
        var joined = leaves.Length;
        for (var node = leaves.Length; node < weights.Length; node++)
        {
            for (var child = 0; child < 2; child++)
            {
                var takesLeaf = leaf < leaves.Length && (joined == node || weights[leaf] <= weights[joined]);
                var lightest = takesLeaf ? leaf++ : joined++;
                weights[node] += weights[lightest];
                parents[lightest] = node;
            }
        }

        var deepest = 0;
        depths[^1] = 0;
        for (var node = depths.Length - 2; node >= 0; node--)
        {
            depths[node] = depths[parents[node]] + 1;
            deepest = Math.Max(deepest, depths[node]);
        }

        return deepest;
    }

    private static int Reversed(int sixteenBits)
    {
        var bits = ((sixteenBits & 0x5555) << 1) | ((sixteenBits >> 1) & 0x5555);
        bits = ((bits & 0x3333) << 2) | ((bits >> 2) & 0x3333);
        bits = ((bits & 0x0F0F) << 4) | ((bits >> 4) & 0x0F0F);
        return ((bits & 0xFF) << 8) | (bits >> 8);
    }
}

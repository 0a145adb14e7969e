using System.Numerics;
using System.Runtime.Intrinsics;
using AdsPipeline.Engine.Compression;

namespace AdsPipeline.Model.Surfaces;

/// <summary>A set of a grid's cells, at one bit each.</summary>
internal sealed class CellMask
{
    private const int WordBits = 64;

    private readonly ulong[] words;

    public CellMask(int cells) => words = new ulong[(cells + WordBits - 1) / WordBits];

    private CellMask(ulong[] words) => this.words = words;

    public static CellMask OfPositive(ReadOnlySpan<float> values)
    {
        var (mask, cell) = (new CellMask(values.Length), 0);
        for (; cell <= values.Length - Vector512<float>.Count; cell += Vector512<float>.Count)
        {
            var positive = Vector512.GreaterThan(Vector512.Create(values[cell..]), Vector512<float>.Zero);
            mask.words[cell / WordBits] |= positive.ExtractMostSignificantBits() << (cell % WordBits);
        }

        for (; cell < values.Length; cell++)
        {
            mask.words[cell / WordBits] |= (values[cell] > 0 ? 1UL : 0) << (cell % WordBits);
        }

        return mask;
    }

    /// <param name="words">The first cell is the lowest bit of the first.</param>
    public static CellMask OfBits(ReadOnlySpan<ulong> words) => new(words.ToArray());

    public static CellMask Load(string path) => new(Zlib.Load<ulong>(path));

    public bool Contains(int cell) => (words[cell / WordBits] >> (cell % WordBits) & 1) != 0;

    public void Add(int cell) => words[cell / WordBits] |= 1UL << (cell % WordBits);

    /// <summary>Ascending.</summary>
    public IEnumerable<int> Cells()
    {
        for (var word = 0; word < words.Length; word++)
        {
            for (var bits = words[word]; bits != 0; bits &= bits - 1)
            {
                yield return (word * WordBits) + BitOperations.TrailingZeroCount(bits);
            }
        }
    }

    /// <summary>How many of the cells from <paramref name="first"/> up to, but without, <paramref name="end"/> are in the set.</summary>
    public int Count(int first, int end)
    {
        var count = 0;
        for (var cell = first; cell < end; cell += WordBits - (cell % WordBits))
        {
            var bits = words[cell / WordBits] >> (cell % WordBits);
            count += BitOperations.PopCount(end - cell < WordBits ? bits & ((1UL << (end - cell)) - 1) : bits);
        }

        return count;
    }

    public CellMask Intersect(CellMask other) => new([.. words.Zip(other.words, (own, others) => own & others)]);

    public void Save(string path) => Zlib.Save<ulong>(path, words);
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace AdsPipeline.Statistics.Density;

/// <summary>
/// One tile's running sums, to which stamps (small rectangles of precomputed density) are added with vector instructions.
/// It works down each column of vectors, and gives a weight of zero to the lanes that fall beside the stamp.
/// Products are not fused, so every processor gives the same bits.
/// Callers skip the zeroing of their stack, which is far slower than clearing a span.
/// </summary>
internal readonly ref struct TileCanvas<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>How many finite values must lie after a stamp in its array, since whole vectors are read.</summary>
    public const int Margin = 16;

    public const int StorageLength = Tiling.Cells + (2 * Margin);

    private readonly CellBox tile;

    /// <param name="storage"><see cref="StorageLength"/> values on the stack, which are cleared.</param>
    public unsafe TileCanvas(Span<T> storage, CellBox tile)
    {
        const int CacheLine = 64;
        var misalignment = (int)((nuint)Unsafe.AsPointer(ref storage[0]) % CacheLine);
        Values = storage.Slice((CacheLine - misalignment) / sizeof(T), Tiling.Cells);
        storage.Clear();
        this.tile = tile;
    }

    /// <summary>Rows of <see cref="Tiling.Size"/> sums.</summary>
    public Span<T> Values { get; }

    /// <summary>Adds the stamp that starts at <paramref name="start"/> and covers <paramref name="box"/> of the grid.</summary>
    /// <param name="upcoming">The values that will soon be added. They are fetched meanwhile, a vector at each step.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Add(T[] stamps, int start, CellBox box, T weight, ReadOnlySpan<T> upcoming = default)
    {
        if (start < 0 || start + ((long)box.Width * box.Height) + Margin > stamps.Length)
        {
            throw new ArgumentOutOfRangeException(nameof(start));
        }

        var part = box.Intersect(tile);
        if (part.IsEmpty)
        {
            return;
        }

        var lanes = Vector512.IsHardwareAccelerated ? Vector512<T>.Count : Vector256<T>.Count;
        var firstSource = start + ((part.Top - box.Top) * box.Width) + part.Left - box.Left;
        var firstSum = ((part.Top - tile.Top) << Tiling.Shift) + part.Left - tile.Left;
        ref var source = ref MemoryMarshal.GetArrayDataReference(stamps);
        ref var sums = ref MemoryMarshal.GetReference(Values);
        var ahead = (T*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(upcoming));
        var stride = upcoming.IsEmpty ? 0 : (upcoming.Length / (part.Height * ((part.Width + lanes - 1) / lanes))) + 1;
        for (var column = 0; column < part.Width; column += lanes)
        {
            var inside = T.CreateTruncating(part.Width - column);
            var wide = Vector512.IsHardwareAccelerated
                ? Vector512.Create(weight) & Vector512.LessThan(Vector512<T>.Indices, Vector512.Create(inside))
                : default;
            var narrow = Vector256.Create(weight) & Vector256.LessThan(Vector256<T>.Indices, Vector256.Create(inside));
            nuint from = (nuint)(firstSource + column), to = (nuint)(firstSum + column);
            for (var rows = part.Height; rows > 0; rows--, from += (nuint)box.Width, to += Tiling.Size)
            {
                Prefetch.Line(ahead);
                ahead += stride;
                if (Vector512.IsHardwareAccelerated)
                {
                    (Vector512.LoadUnsafe(ref sums, to) + (Vector512.LoadUnsafe(ref source, from) * wide)).StoreUnsafe(ref sums, to);
                }
                else
                {
                    (Vector256.LoadUnsafe(ref sums, to) + (Vector256.LoadUnsafe(ref source, from) * narrow)).StoreUnsafe(ref sums, to);
                }
            }
        }
    }

    /// <summary>Of a stamp's values, those in the rows that meet this tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<T> RowsHere(T[] stamps, int start, CellBox box)
    {
        var part = box.Intersect(tile);
        return stamps.AsSpan(start + ((part.Top - box.Top) * box.Width), part.Height * box.Width);
    }
}

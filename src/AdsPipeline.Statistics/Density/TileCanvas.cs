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
    /// <summary>How many finite values must lie before and after a stamp in its array, since whole vectors are read.</summary>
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
    public void Add(T[] stamps, int start, CellBox box, T weight, ReadOnlySpan<T> upcoming = default)
    {
        if (start < Margin || start + ((long)box.Width * box.Height) + Margin > stamps.Length)
        {
            throw new ArgumentOutOfRangeException(nameof(start));
        }

        var part = box.Intersect(tile);
        if (part.IsEmpty)
        {
            return;
        }

        var source = start + ((part.Top - box.Top) * box.Width) + part.Left - box.Left;
        var sum = ((part.Top - tile.Top) << Tiling.Shift) + part.Left - tile.Left;
        if (Vector512.IsHardwareAccelerated)
        {
            AddWide(ref stamps[source], box.Width, ref Values[sum], part, weight, upcoming);
        }
        else
        {
            // Processors without the wide vectors are slow to store across a boundary, so this starts at the one before.
            var early = sum & (Vector256<T>.Count - 1);
            AddNarrow(ref stamps[source - early], box.Width, ref Values[sum - early], early, part, weight, upcoming);
        }
    }

    /// <summary>Of a stamp's values, those in the rows that meet this tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<T> RowsHere(T[] stamps, int start, CellBox box)
    {
        var part = box.Intersect(tile);
        return stamps.AsSpan(start + ((part.Top - box.Top) * box.Width), part.Height * box.Width);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void AddWide(ref T source, int sourceStride, ref T sums, CellBox part, T weight, ReadOnlySpan<T> upcoming)
    {
        var lanes = Vector512<T>.Count;
        var ahead = (T*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(upcoming));
        var stride = upcoming.IsEmpty ? 0 : (upcoming.Length / (part.Height * ((part.Width + lanes - 1) / lanes))) + 1;
        for (var column = 0; column < part.Width; column += lanes)
        {
            var weights = Vector512.Create(weight)
                & Vector512.LessThan(Vector512<T>.Indices, Vector512.Create(T.CreateTruncating(part.Width - column)));
            nuint from = (nuint)column, to = (nuint)column;
            for (var rows = part.Height; rows > 0; rows--, from += (nuint)sourceStride, to += Tiling.Size)
            {
                Prefetch.Line(ahead);
                ahead += stride;
                (Vector512.LoadUnsafe(ref sums, to) + (Vector512.LoadUnsafe(ref source, from) * weights)).StoreUnsafe(ref sums, to);
            }
        }
    }

    /// <summary>Two columns of vectors at a time, and then any that is left.</summary>
    /// <param name="early">How many values before the part's first both references stand.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void AddNarrow(
        ref T source, int sourceStride, ref T sums, int early, CellBox part, T weight, ReadOnlySpan<T> upcoming)
    {
        var lanes = Vector256<T>.Count;
        var next = (nuint)lanes;
        var width = early + part.Width;
        var ahead = (T*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(upcoming));
        var stride = upcoming.IsEmpty ? 0 : (upcoming.Length / (part.Height * ((width + (2 * lanes) - 1) / (2 * lanes)))) + 1;
        var column = 0;
        for (; column + lanes < width; column += 2 * lanes)
        {
            var left = Between(early - column, width - column, weight);
            var right = Between(0, width - column - lanes, weight);
            ref var from = ref Unsafe.Add(ref source, column);
            ref var to = ref Unsafe.Add(ref sums, column);
            for (var rows = part.Height; ; from = ref Unsafe.Add(ref from, sourceStride), to = ref Unsafe.Add(ref to, Tiling.Size))
            {
                Prefetch.Line(ahead);
                ahead += stride;
                (Vector256.LoadUnsafe(ref to) + (Vector256.LoadUnsafe(ref from) * left)).StoreUnsafe(ref to);
                (Vector256.LoadUnsafe(ref to, next) + (Vector256.LoadUnsafe(ref from, next) * right)).StoreUnsafe(ref to, next);
                if (--rows == 0)
                {
                    break;
                }
            }
        }

        if (column < width)
        {
            var weights = Between(early - column, width - column, weight);
            nuint from = (nuint)column, to = (nuint)column;
            for (var rows = part.Height; rows > 0; rows--, from += (nuint)sourceStride, to += Tiling.Size)
            {
                Prefetch.Line(ahead);
                ahead += stride;
                (Vector256.LoadUnsafe(ref sums, to) + (Vector256.LoadUnsafe(ref source, from) * weights)).StoreUnsafe(ref sums, to);
            }
        }
    }

    /// <summary>The weight in the lanes from the first to before the end, and zero in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> Between(int first, int end, T weight) => Vector256.Create(weight)
        & Vector256.GreaterThanOrEqual(Vector256<T>.Indices, Vector256.Create(T.CreateTruncating(first)))
        & Vector256.LessThan(Vector256<T>.Indices, Vector256.Create(T.CreateTruncating(end)));
}

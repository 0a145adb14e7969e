using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace AdsPipeline.Statistics.Density;

/// <summary>
/// One tile's running sums, to which stamps (small rectangles of precomputed density) are added with vector instructions.
/// It works down each aligned column of vectors, so stores never straddle a cache line, and gives a weight of zero
/// to the lanes that fall beside the stamp. Products are not fused, so every processor gives the same bits.
/// Callers skip the zeroing of their stack, which is far slower than clearing a span.
/// </summary>
internal readonly ref struct TileCanvas<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>How many finite values must lie before and after a stamp in its array, since whole vectors are read.</summary>
    public const int Margin = 16;

    public const int StorageLength = Tiling.Cells + Margin;

    private readonly CellBox tile;

    /// <param name="storage"><see cref="StorageLength"/> values on the stack, which are cleared.</param>
    public unsafe TileCanvas(Span<T> storage, CellBox tile)
    {
        const int CacheLine = 64;
        var misalignment = (int)((nuint)Unsafe.AsPointer(ref storage[0]) % CacheLine);
        Values = storage.Slice((CacheLine - misalignment) / sizeof(T), Tiling.Cells);
        Values.Clear();
        this.tile = tile;
    }

    /// <summary>Rows of <see cref="Tiling.Size"/> sums.</summary>
    public Span<T> Values { get; }

    /// <summary>Adds the stamp that starts at <paramref name="start"/> and covers <paramref name="box"/> of the grid.</summary>
    /// <param name="upcoming">Where a stamp starts that will soon be added. It is fetched meanwhile, a vector at each step.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Add(T[] stamps, int start, CellBox box, T weight, int upcoming = 0)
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

        int lanes = Vector256<T>.Count, left = part.Left - tile.Left, right = part.Right - tile.Left;
        nint firstRow = start + ((part.Top - box.Top) * box.Width) + (tile.Left - box.Left);
        var ahead = (T*)Unsafe.AsPointer(ref stamps[upcoming]);
        for (var column = left & -lanes; column < right; column += lanes)
        {
            var lane = Vector256<T>.Indices + Vector256.Create(T.CreateTruncating(column));
            var weights = Vector256.Create(weight)
                & Vector256.GreaterThanOrEqual(lane, Vector256.Create(T.CreateTruncating(left)))
                & Vector256.LessThan(lane, Vector256.Create(T.CreateTruncating(right)));
            ref var source = ref MemoryMarshal.GetArrayDataReference(stamps);
            ref var sums = ref MemoryMarshal.GetReference(Values);
            nuint from = (nuint)(firstRow + column), to = (nuint)(((part.Top - tile.Top) << Tiling.Shift) + column);
            for (var rows = part.Height; rows > 0; rows--, from += (nuint)box.Width, to += Tiling.Size)
            {
                Prefetch.Line(ahead);
                ahead += lanes;
                (Vector256.LoadUnsafe(ref sums, to) + (Vector256.LoadUnsafe(ref source, from) * weights)).StoreUnsafe(ref sums, to);
            }
        }
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Overlay;

/// <summary>
/// What is left of a shape as others are taken out of it, as loose segments: its own that lie outside the others, and theirs that
/// lie inside it, reversed. It gives up wherever two boundaries touch without plainly crossing, so what it gives is always closed.
/// An instance belongs to one thread.
/// </summary>
internal sealed class Remainder
{
    // Of the shapes' extent. Rounding moves a point's distance from a line by under a thousandth of this.
    private const double Clearance = 1e-12;

    private readonly Cutter cutter = new();
    private readonly List<Crossing> crossings = [];
    private List<Segment> segments = [];
    private List<Segment> kept = [];
    private BoundingBox box;

    public bool IsEmpty => segments.Count == 0;

    /// <summary>Whether anything has been taken since it was started.</summary>
    public bool HasShrunk { get; private set; }

    public void Start(ShapeInSet shape)
    {
        var (set, index) = shape;
        var xs = set.Xs(index);
        var ys = set.Ys(index);
        var starts = set.RingStarts(index);
        kept.Clear();
        for (var ring = 1; ring < starts.Length; ring++)
        {
            for (var to = starts[ring - 1] - starts[0] + 1; to < starts[ring] - starts[0]; to++)
            {
                Keep(xs[to - 1], ys[to - 1], xs[to], ys[to]);
            }
        }

        (segments, kept) = (kept, segments);
        box = shape.Box;
        HasShrunk = false;
    }

    public void Start(Remainder other)
    {
        segments.Clear();
        segments.AddRange(CollectionsMarshal.AsSpan(other.segments));
        box = other.box;
        HasShrunk = false;
    }

    /// <returns>False if it cannot be done surely, or a sweep would be quicker. The remainder must then be started again.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TrySubtract(ShapeInSet shape)
    {
        var other = shape.Box;
        if (!box.Touches(other))
        {
            return true;
        }

        if (Math.Max(segments.Count, shape.Set.VertexCount(shape.Index)) > Cutter.MostVertices)
        {
            return false;
        }

        var both = box.Union(other);
        var margin = Clearance * (both.Width + both.Height);
        cutter.Load(shape, margin);
        crossings.Clear();
        kept.Clear();
        if (!TryKeepOutside(new(other.West - margin, other.South - margin, other.East + margin, other.North + margin)))
        {
            return false;
        }

        var outside = kept.Count;
        if (!TryKeepCutterInside())
        {
            return false;
        }

        if (crossings.Count > 0 || outside < segments.Count || kept.Count > outside)
        {
            TakeKept();
        }

        return true;
    }

    /// <param name="inside">The measures of a unit of its area.</param>
    public void AddTo(Outline outline, in Measures inside)
    {
        foreach (ref readonly var segment in CollectionsMarshal.AsSpan(segments))
        {
            if (segment.FromY < segment.ToY)
            {
                outline.Add(new(segment.FromX, segment.FromY, segment.ToX, segment.ToY, inside));
            }
            else if (segment.FromY > segment.ToY)
            {
                outline.Add(new(segment.ToX, segment.ToY, segment.FromX, segment.FromY, inside * -1));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Sort<TKey>(Span<Crossing> some)
        where TKey : struct, ICrossingOrder
    {
        for (var next = 1; next < some.Length; next++)
        {
            for (var i = next; i > 0 && TKey.Of(some[i - 1]) > TKey.Of(some[i]); i--)
            {
                (some[i - 1], some[i]) = (some[i], some[i - 1]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryKeepOutside(BoundingBox nearCutter)
    {
        foreach (ref readonly var segment in CollectionsMarshal.AsSpan(segments))
        {
            if (!segment.BoxTouches(nearCutter))
            {
                kept.Add(segment);
                continue;
            }

            var before = crossings.Count;
            if (!cutter.TryCross(segment, crossings, out var isInside))
            {
                return false;
            }

            var own = CollectionsMarshal.AsSpan(crossings)[before..];
            Sort<AlongSegment>(own);
            var (x, y) = (segment.FromX, segment.FromY);
            foreach (ref readonly var crossing in own)
            {
                // Crossings so close that rounding has put them out of order.
                if (crossing.Enters == isInside)
                {
                    return false;
                }

                if (!isInside)
                {
                    Keep(x, y, crossing.X, crossing.Y);
                }

                (x, y) = (crossing.X, crossing.Y);
                isInside = crossing.Enters;
            }

            if (!isInside)
            {
                Keep(x, y, segment.ToX, segment.ToY);
            }
        }

        return true;
    }

    /// <summary>Where a segment enters the cutter, the cutter's edge leaves the remainder.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryKeepCutterInside()
    {
        var ahead = CollectionsMarshal.AsSpan(crossings);
        Sort<AlongCutter>(ahead);
        for (var vertex = 0; vertex < cutter.Vertices; vertex++)
        {
            var (x, y) = cutter.Vertex(vertex);
            var startsInside = Contains(x, y);
            var isInside = startsInside;
            for (; !cutter.EndsRing(vertex); vertex++)
            {
                for (; !ahead.IsEmpty && ahead[0].Edge == vertex; ahead = ahead[1..])
                {
                    if (ahead[0].Enters != isInside)
                    {
                        return false;
                    }

                    if (isInside)
                    {
                        Keep(ahead[0].X, ahead[0].Y, x, y);
                    }

                    (x, y) = (ahead[0].X, ahead[0].Y);
                    isInside = !isInside;
                }

                var (nextX, nextY) = cutter.Vertex(vertex + 1);
                if (isInside)
                {
                    Keep(nextX, nextY, x, y);
                }

                (x, y) = (nextX, nextY);
            }

            if (isInside != startsInside)
            {
                return false;
            }
        }

        return ahead.IsEmpty;
    }

    /// <summary>By the segments that pass east of the point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Contains(double x, double y)
    {
        var isInside = false;
        foreach (ref readonly var segment in box.Touches(BoundingBox.Of(x, y)) ? CollectionsMarshal.AsSpan(segments) : [])
        {
            var endsAbove = segment.ToY > y;
            isInside ^= ((segment.FromY > y) != endsAbove) & ((segment.SideOf(x, y) > 0) == endsAbove);
        }

        return isInside;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Keep(double fromX, double fromY, double toX, double toY)
    {
        if (fromX != toX || fromY != toY)
        {
            kept.Add(new(fromX, fromY, toX, toY));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeKept()
    {
        (segments, kept) = (kept, segments);
        HasShrunk = true;
        var around = BoundingBox.Empty;
        foreach (ref readonly var segment in CollectionsMarshal.AsSpan(segments))
        {
            around = around.Union(BoundingBox.Of(segment.FromX, segment.FromY));
        }

        box = around;
    }

    private interface ICrossingOrder
    {
        static abstract double Of(in Crossing crossing);
    }

    private readonly struct AlongSegment : ICrossingOrder
    {
        public static double Of(in Crossing crossing) => crossing.OnSegment;
    }

    private readonly struct AlongCutter : ICrossingOrder
    {
        public static double Of(in Crossing crossing) => crossing.OnCutter;
    }
}

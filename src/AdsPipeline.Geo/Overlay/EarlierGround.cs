using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Overlay;

/// <summary>The shapes under which ground is not new. An instance belongs to one thread.</summary>
internal sealed class EarlierGround(IReadOnlyList<ShapeInSet> shapes)
{
    private readonly BoxIndex? index = shapes.Count > 0 ? new BoxIndex(shapes.Select(shape => shape.Box)) : null;
    private readonly List<int> places = [];
    private readonly List<ShapeInSet> found = [];

    /// <summary>Those whose boxes touch this one. They may be reordered, and are valid until the next call.</summary>
    public Span<ShapeInSet> Touching(in BoundingBox box)
    {
        if (index is null)
        {
            return [];
        }

        index.Find(box, places);
        found.Clear();
        foreach (var place in places)
        {
            found.Add(shapes[place]);
        }

        return CollectionsMarshal.AsSpan(found);
    }
}

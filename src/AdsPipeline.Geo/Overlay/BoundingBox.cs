using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Overlay;

/// <summary>An <see cref="Envelope"/> as a value, for arrays of millions.</summary>
internal readonly record struct BoundingBox(double West, double South, double East, double North)
{
    /// <summary>Touches nothing, and leaves a union as it is.</summary>
    public static BoundingBox Empty { get; } =
        new(double.MaxValue, double.MaxValue, double.MinValue, double.MinValue);

    public bool IsEmpty => West > East;

    public double Width => East - West;

    public double Height => North - South;

    public static BoundingBox Of(Envelope box) =>
        box.IsNull ? Empty : new(box.MinX, box.MinY, box.MaxX, box.MaxY);

    public static BoundingBox Of(double x, double y) => new(x, y, x, y);

    public Envelope ToEnvelope() => IsEmpty ? new() : new(West, East, South, North);

    public bool Touches(in BoundingBox other) =>
        (other.West <= East) & (other.East >= West) & (other.South <= North) & (other.North >= South);

    public BoundingBox Union(in BoundingBox other) => new(
        double.MinNative(West, other.West),
        double.MinNative(South, other.South),
        double.MaxNative(East, other.East),
        double.MaxNative(North, other.North));
}

namespace AdsPipeline.Geo.Overlay;

/// <summary>A straight piece of boundary, with the interior on its left.</summary>
internal readonly record struct Segment(double FromX, double FromY, double ToX, double ToY)
{
    public BoundingBox Box => new(
        double.MinNative(FromX, ToX), double.MinNative(FromY, ToY), double.MaxNative(FromX, ToX), double.MaxNative(FromY, ToY));

    /// <summary>Its length along both axes together.</summary>
    public double Size => Math.Abs(ToX - FromX) + Math.Abs(ToY - FromY);

    /// <summary>Positive for a point to its left: its length times the point's distance from its line.</summary>
    public double SideOf(double x, double y) => ((ToX - FromX) * (y - FromY)) - ((ToY - FromY) * (x - FromX));
}

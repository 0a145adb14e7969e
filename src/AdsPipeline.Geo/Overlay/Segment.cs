using System.Runtime.CompilerServices;

namespace AdsPipeline.Geo.Overlay;

/// <summary>A straight piece of boundary, with the interior on its left.</summary>
internal readonly record struct Segment(double FromX, double FromY, double ToX, double ToY)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool BoxTouches(in BoundingBox box) =>
        (double.MaxNative(FromX, ToX) >= box.West) & (double.MinNative(FromX, ToX) <= box.East)
        & (double.MaxNative(FromY, ToY) >= box.South) & (double.MinNative(FromY, ToY) <= box.North);

    /// <summary>Its length along both axes together.</summary>
    public double Size => Math.Abs(ToX - FromX) + Math.Abs(ToY - FromY);

    /// <summary>Positive for a point to its left: its length times the point's distance from its line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SideOf(double x, double y) => ((ToX - FromX) * (y - FromY)) - ((ToY - FromY) * (x - FromX));
}

using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Overlay;

/// <summary>A shape of a <see cref="ShapeSet"/>, with how much of its ground is affected.</summary>
/// <param name="Share">From 0 to 1; NaN if the shape is not rated.</param>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Patch(int Shape, double Share = double.NaN);

/// <summary>The areas that one overlay of patches gives, in the square of the shapes' unit.</summary>
/// <param name="Footprint">The ground under any patch.</param>
/// <param name="Affected">The integral over that ground of the highest share.</param>
/// <param name="Unrated">The footprint that no rated patch covers.</param>
/// <param name="New">The footprint that no earlier shape covers.</param>
internal readonly record struct Measures(double Footprint, double Affected, double Unrated, double New)
{
    // Sums that should cancel leave rounding, and untouched ground must be exactly zero.
    private const double NegligibleSquareMetres = 1e-4;

    public static Measures operator +(in Measures a, in Measures b) =>
        new(a.Footprint + b.Footprint, a.Affected + b.Affected, a.Unrated + b.Unrated, a.New + b.New);

    public static Measures operator -(in Measures a, in Measures b) =>
        new(a.Footprint - b.Footprint, a.Affected - b.Affected, a.Unrated - b.Unrated, a.New - b.New);

    public static Measures operator *(in Measures a, double factor) =>
        new(a.Footprint * factor, a.Affected * factor, a.Unrated * factor, a.New * factor);

    /// <summary>Of a unit of ground under a patch with this share.</summary>
    public static Measures OfUnitArea(double share, bool isNew) => double.IsNaN(share)
        ? new(1, 0, 1, isNew ? 1 : 0)
        : new(1, share, 0, isNew ? 1 : 0);

    public static Measures Sum(IEnumerable<Measures> parts) =>
        parts.Aggregate(default(Measures), (sum, part) => sum + part);

    public Measures WithoutRounding() =>
        new(Clean(Footprint), Clean(Affected), Clean(Unrated), Clean(Math.Min(New, Footprint)));

    public Measures InHectares() => new(
        Footprint / Units.SquareMetresPerHectare,
        Affected / Units.SquareMetresPerHectare,
        Unrated / Units.SquareMetresPerHectare,
        New / Units.SquareMetresPerHectare);

    private static double Clean(double area) => area > NegligibleSquareMetres ? area : 0;
}

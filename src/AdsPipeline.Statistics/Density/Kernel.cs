using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace AdsPipeline.Statistics.Density;

/// <summary>A smoothing kernel on square cells, scaled so that one unit of weight integrates to one. Immutable.</summary>
public sealed class Kernel
{
    /// <summary>The largest radius, in cells.</summary>
    public const int MaxRadiusInCells = 500;

    private const double SquareMetresPerHectare = 10_000;
    private const double GaussianDecay = 4.5;

    // A centre that lies on the rim must come out as zero however the division rounded.
    private const double OnTheRim = 1e-14;

    private readonly double peak;
    private readonly double cellsToUnitSquared;

    /// <exception cref="ArgumentException">The radius is under one cell or over <see cref="MaxRadiusInCells"/>.</exception>
    public Kernel(KernelShape shape, double radiusM, double cellM)
    {
        if (!(cellM > 0 && double.IsFinite(cellM) && radiusM >= cellM && radiusM <= cellM * MaxRadiusInCells))
        {
            throw new ArgumentException($"The radius must be from 1 to {MaxRadiusInCells} cells of a positive size.", nameof(radiusM));
        }

        (Shape, RadiusM, CellM) = (shape, radiusM, cellM);
        peak = PeakOverMean(shape) * SquareMetresPerHectare / (Math.PI * radiusM * radiusM);
        cellsToUnitSquared = cellM * cellM / (radiusM * radiusM);
        Reach = (int)Math.Ceiling(radiusM / cellM) - 1;
        Centred = new double[Width * Width];
        for (var index = 0; index < Centred.Length; index++)
        {
            Centred[index] = At((index % Width) - Reach, (index / Width) - Reach);
        }
    }

    public KernelShape Shape { get; }

    public double RadiusM { get; }

    public double CellM { get; }

    /// <summary>How many cells to each side a weight at a cell's centre reaches.</summary>
    internal int Reach { get; }

    internal int Width => (2 * Reach) + 1;

    /// <summary>The <see cref="Width"/> by <see cref="Width"/> values around a unit weight at a cell's centre.</summary>
    internal double[] Centred { get; }

    /// <summary>Density per hectare at an offset, in cells, from a unit weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double At(double columns, double rows)
    {
        var squared = ((columns * columns) + (rows * rows)) * cellsToUnitSquared;
        var rest = 1 - squared;
        return rest < OnTheRim ? 0 : peak * Shape switch
        {
            KernelShape.Quartic => rest * rest,
            KernelShape.Epanechnikov => rest,
            KernelShape.Triweight => rest * rest * rest,
            KernelShape.Triangular => 1 - Math.Sqrt(squared),
            KernelShape.Gaussian => Math.Exp(-GaussianDecay * squared),
            _ => 1,
        };
    }

    /// <summary>As <see cref="At(double, double)"/>, and to the same bits, for four cells of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Vector256<double> At(Vector256<double> columns, double rows)
    {
        if (Shape == KernelShape.Gaussian)
        {
            return Vector256.Create(At(columns[0], rows), At(columns[1], rows), At(columns[2], rows), At(columns[3], rows));
        }

        var one = Vector256<double>.One;
        var squared = ((columns * columns) + Vector256.Create(rows * rows)) * cellsToUnitSquared;
        var rest = one - squared;
        var height = Shape switch
        {
            KernelShape.Quartic => rest * rest,
            KernelShape.Epanechnikov => rest,
            KernelShape.Triweight => rest * rest * rest,
            KernelShape.Triangular => one - Vector256.Sqrt(squared),
            _ => one,
        };
        return (height * peak) & Vector256.GreaterThanOrEqual(rest, Vector256.Create(OnTheRim));
    }

    private static double PeakOverMean(KernelShape shape) => shape switch
    {
        KernelShape.Quartic or KernelShape.Triangular => 3,
        KernelShape.Epanechnikov => 2,
        KernelShape.Triweight => 4,
        KernelShape.Uniform => 1,
        KernelShape.Gaussian => GaussianDecay / (1 - Math.Exp(-GaussianDecay)),
        _ => throw new ArgumentOutOfRangeException(nameof(shape)),
    };
}

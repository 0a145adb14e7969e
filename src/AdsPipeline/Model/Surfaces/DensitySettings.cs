using AdsPipeline.Engine.Configuration;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Model.Surfaces;

internal enum DensityWeight
{
    AreaHa,
    Trees,
}

internal enum CountError
{
    Conditional,
    Published,
    None,
}

[Section("density", "Kernel density surfaces of the damage. Hot spots use the same weight, radius, cells and kernel.")]
internal sealed record DensitySettings : ICheckedSettings
{
    [Setting("What a feature counts for: its hectares or its trees.")]
    public DensityWeight Weight { get; init; } = DensityWeight.AreaHa;

    [Setting("The kernel's radius.", Positive = true, Max = 1_000_000)]
    public double RadiusM { get; init; } = 2000;

    [Setting("The side of the cells of the density, risk and hot-spot rasters.", Min = 0.1, Max = 100_000)]
    public double CellM { get; init; } = 200;

    [Setting("How weight falls off with distance.")]
    public KernelShape Kernel { get; init; } = KernelShape.Quartic;

    [Setting("More radii to compare, each written to rasters/density_<radius>m.", Positive = true, Max = 1_000_000)]
    public IReadOnlyList<double> ExtraRadiiM { get; init; } = [];

    [Setting("Whether to make up for the part of a kernel that lies outside the study area or was not flown.")]
    public bool EdgeCorrection { get; init; }

    [Setting("Simulates the errors of a point survey, for mean, standard deviation and difference rasters. {} takes the defaults.")]
    public UncertaintySettings? Uncertainty { get; init; }

    /// <summary>The main radius first.</summary>
    internal IEnumerable<double> Radii => ExtraRadiiM.Prepend(RadiusM).Distinct();

    internal string Unit => Weight == DensityWeight.Trees ? "trees/ha" : "ha/ha";

    public Kernel KernelOf(double radiusM) => new(Kernel, radiusM, CellM);

    public IEnumerable<(string Key, string Problem)> Check()
    {
        const int Most = Statistics.Density.Kernel.MaxRadiusInCells;
        foreach (var radius in Radii.Where(radius => radius < CellM || radius > Most * CellM))
        {
            yield return (
                radius == RadiusM ? "radius_m" : "extra_radii_m",
                $"a radius of {radius} m must span 1 to {Most} cells of {CellM} m. Change it or `cell_m`; about ten cells is usual.");
        }
    }
}

internal sealed record UncertaintySettings
{
    [Setting("How many realisations of the survey to average.", Min = 2, Max = 100_000, Shorthand = true)]
    public int Realisations { get; init; } = 100;

    [Setting("The largest error of a point's position on each axis.", Min = 0, Max = 10_000)]
    public double PositionErrorM { get; init; } = 25;

    [Setting("How a point's trees are redrawn from the field pairs: given its aerial class, whatever its count, or not at all.")]
    public CountError CountError { get; init; } = CountError.Conditional;
}

using AdsPipeline.Engine;
using AdsPipeline.Engine.Units;

namespace AdsPipeline.Model.Landscape;

internal enum LandscapeLayer
{
    /// <summary>Years.</summary>
    Age,

    /// <summary>Percent, 0 to 100. Host cells are those above 0.</summary>
    PineShare,

    /// <summary>Metres.</summary>
    Elevation,

    /// <summary>Degrees clockwise from grid north; NaN where flat.</summary>
    Aspect,
}

/// <summary>The stands and the terrain as an input of later units: Float32 rasters on the analysis grid, with NaN for unknown.</summary>
internal sealed class LandscapeLayers(IReadOnlyList<UnitResult> results) : IUnitInput
{
    public string Label => "the landscape";

    public string Hash => ContentHash.OfParts(results.Select(result => result.Hash));

    public bool IsStale => results.Count == 0 || results.Any(result => result.IsStale);

    public static string FileOf(string layer) => $"{layer}.tif";

    /// <summary>The raster's path; null for a layer without a source.</summary>
    public string? Raster(LandscapeLayer layer) => layer switch
    {
        LandscapeLayer.Age => Raster(StandAttribute.Age),
        LandscapeLayer.PineShare => Raster(StandAttribute.PinePercent),
        LandscapeLayer.Elevation => Find(Terrain.Elevation),
        _ => Find(Terrain.Aspect),
    };

    /// <inheritdoc cref="Raster(LandscapeLayer)"/>
    public string? Raster(StandAttribute attribute) => Find(attribute.Name);

    private string? Find(string layer) => results.Select(result => result.File(FileOf(layer))).FirstOrDefault(path => path is not null);
}

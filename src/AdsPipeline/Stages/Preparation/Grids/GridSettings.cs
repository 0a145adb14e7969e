using AdsPipeline.Engine.Configuration;

namespace AdsPipeline.Stages.Preparation.Grids;

internal enum GridFormat
{
    Geotiff,
    Netcdf,
    Zarr,
}

[Section("grid", "The grid of each cell's damaged and affected share, for stacking with other rasters.")]
internal sealed record GridSettings : ICheckedSettings
{
    public const double DefaultCellM = 1000;

    [Setting("The side of the cells; 1000 unless `like` is given.", Positive = true, Max = 1_000_000)]
    public double? CellM { get; init; }

    [Setting("A raster whose coordinate system, cells and extent to take, in place of `cell_m`.")]
    public DataSource? Like { get; init; }

    [Setting("Whether to keep only the cells of `like` that lie around the study area.")]
    public bool Crop { get; init; }

    [Setting("The files to write: any of geotiff, netcdf and zarr. The table cell_damage is always written.")]
    public IReadOnlyList<GridFormat> Formats { get; init; } = [GridFormat.Geotiff];

    public IEnumerable<(string Key, string Problem)> Check()
    {
        if (CellM is not null && Like is not null)
        {
            yield return ("cell_m", "cannot be given with `like`, whose cells are taken. Remove one of the two.");
        }

        if (Crop && Like is null)
        {
            yield return ("crop", "applies only to the raster of `like`. Remove it, or name a raster.");
        }
    }
}

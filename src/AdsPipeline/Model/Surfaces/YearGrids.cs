using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Model.Surfaces;

/// <param name="Raster">The frame's grid, grown until it holds every kernel. The year's density and hot-spot rasters lie on it.</param>
/// <param name="Data">The box around the year's features.</param>
internal sealed record YearGrids(Grid Raster, Grid Data)
{
    /// <summary>Its name among the values of the density unit.</summary>
    public const string ValueName = "grids";
}

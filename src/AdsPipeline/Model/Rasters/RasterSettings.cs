using AdsPipeline.Engine.Configuration;

namespace AdsPipeline.Model.Rasters;

/// <summary>The settings of a source that may be a raster of several bands.</summary>
internal interface IBandSetting
{
    string? Band { get; }
}

/// <summary>A raster that the user gives.</summary>
internal record RasterSettings : DataSource, IBandSetting
{
    public const string BandMeaning = "The raster's band to read, by its number from 1 or by its name. The default is the first.";

    [Setting(BandMeaning)]
    public string? Band { get; init; }
}

/// <summary>A raster of something that must be in a certain unit.</summary>
internal sealed record MeasuredRasterSettings : RasterSettings
{
    [Setting("The unit of the raster's values, such as ft, where it states none or a wrong one.")]
    public string? Unit { get; init; }
}

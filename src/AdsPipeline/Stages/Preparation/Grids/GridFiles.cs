using AdsPipeline.Engine;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Areas;

namespace AdsPipeline.Stages.Preparation.Grids;

/// <summary>Writes one agent's rasters and cubes.</summary>
internal sealed class GridFiles(UnitContext unit, RasterGrid grid, string agent)
{
    private const short NoHistory = -1;

    private static readonly CubeVariable[] Variables =
    [
        new("damaged_share", "share of the cell under the damage footprint; NaN where it is known not to have been flown"),
        new("affected_share", "damaged share weighted by percent affected; unrated damage adds nothing"),
        new("surveyed_share", "share of the cell that was flown; NaN in years whose surveyed areas are unknown"),
    ];

    private static readonly ColourStop[] ShareColours =
    [
        new(0, "#ffffb2", "0", Transparent: true),
        new(0.001, "#ffffb2", "0.1%"),
        new(0.1, "#fd8d3c", "10%"),
        new(1, "#800026", "100%"),
    ];

    private readonly string name = Names.ForFile(agent);

    public void WriteYear(YearLayers year)
    {
        var path = unit.PublishedFile($"rasters/damage/{name}_{year.Year}.tif");
        new CloudGeoTiff(grid, [new("damaged_share"), new("affected_share")], double.NaN, Resampling.Average)
            .Write<float>(path, year.Shares, unit.Cancellation);
        RasterStyle.Write(path, ShareColours);
    }

    public void WriteHistory(IReadOnlyList<YearCells> years)
    {
        var path = unit.PublishedFile($"rasters/history/{name}.tif");
        var layers = years.Select(year => YearLayers.Load(year, agent)).ToList();
        RasterBand[] bands = [new("first_year"), new("last_year"), new("years_damaged"), new("years_flown")];
        new CloudGeoTiff(grid, bands, NoHistory, Resampling.Near)
            .Write<short>(path, window => History(layers, window), unit.Cancellation);
        RasterStyle.Write(path, [YearColour(years[0].Year, "#440154"), YearColour(years[^1].Year, "#fde725")]);
    }

    public void WriteCube(IReadOnlyList<YearCells> years, GridFormat format)
    {
        var cube = new YearCube($"Aerial survey damage: {agent}", grid, [.. years.Select(year => year.Year)], Variables);
        WindowValues<float> ValuesOf(int position)
        {
            var year = YearLayers.Load(years[position], agent);
            return window =>
            {
                unit.Cancellation.ThrowIfCancellationRequested();
                return [.. year.Shares(window), year.SurveyedShare(window)];
            };
        }

        if (format == GridFormat.Netcdf)
        {
            cube.WriteNetCdf(unit.PublishedFile($"cubes/{name}.nc"), ValuesOf);
        }
        else
        {
            cube.WriteZarr(unit.PublishedFile($"cubes/{name}.zarr"), ValuesOf);
        }
    }

    private static ColourStop YearColour(int year, string colour) => new(year, colour, $"{year}");

    private static short[][] History(List<YearLayers> years, CellWindow window)
    {
        short[] first = [.. Enumerable.Repeat(NoHistory, window.Count)];
        short[] last = [.. first];
        var damaged = new short[window.Count];
        var flown = new short[window.Count];
        Array.Fill(flown, (short)years.Count(year => year.Surveyed is null));
        foreach (var year in years)
        {
            foreach (var run in year.Damage.Within(window))
            {
                var start = window.IndexOf(run.Column, run.Row);
                for (var cell = start; cell < start + run.Count; cell++)
                {
                    first[cell] = damaged[cell] == 0 ? (short)year.Year : first[cell];
                    last[cell] = (short)year.Year;
                    damaged[cell]++;
                }
            }

            var blank = year.Surveyed is null ? [] : year.Blank(window);
            for (var cell = 0; cell < blank.Length; cell++)
            {
                flown[cell] += (short)(float.IsNaN(blank[cell]) ? 0 : 1);
            }
        }

        for (var cell = 0; cell < flown.Length; cell++)
        {
            damaged[cell] = flown[cell] == 0 ? NoHistory : damaged[cell];
        }

        return [first, last, damaged, flown];
    }
}

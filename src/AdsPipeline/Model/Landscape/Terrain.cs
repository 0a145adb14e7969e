using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Rasters;

namespace AdsPipeline.Model.Landscape;

/// <summary>Elevation and aspect on the analysis grid.</summary>
internal static class Terrain
{
    public const string Elevation = "elevation", Aspect = "aspect";

    private const float LowestLand = -500, HighestLand = 9000;

    public static void Write(UnitContext unit, SourceFile file, Grid grid, Crs crs)
    {
        using var source = new UserRaster(unit, file, Measure.Metres);
        using var elevation = new LayerWriter(unit.File(LandscapeLayers.FileOf(Elevation)), grid, crs, new("elevation", "m"));
        using var aspect = new LayerWriter(unit.File(LandscapeLayers.FileOf(Aspect)), grid, crs, new("aspect", "degrees"));
        var overlaps = false;
        foreach (var block in LayerWriter.Blocks(grid, unit.Cancellation))
        {
            var around = LayerWriter.Widened(block, 1);
            var heights = source.Read(grid.Part(around), crs, Resampling.Bilinear);
            if (Array.FindIndex(heights, height => height is < LowestLand or > HighestLand) is >= 0 and var odd)
            {
                throw new InputException(
                    $"{file.Name}: {heights[odd]} is not an elevation in metres. "
                    + $"If it is in feet, set `unit: ft` in {file.Key}; if it means no data, declare it so in the file.");
            }

            var own = LayerWriter.Trimmed(heights, block, 1);
            overlaps |= own.AsSpan().ContainsAnyExcept(float.NaN);
            elevation.Write(block, own);
            aspect.Write(block, Aspects(heights, around.Columns));
        }

        if (!overlaps)
        {
            throw new InputException($"{file.Name}: has no data in the study area. Check the file, and the `crs` of {file.Key}.");
        }

        elevation.Complete();
        aspect.Complete();
    }

    /// <summary>
    /// The way down, in degrees clockwise from grid north, by Horn's weighting of the eight neighbours.
    /// NaN on flat ground and beside unknown heights.
    /// </summary>
    /// <returns>A value for each cell but those of the outermost ring.</returns>
    internal static float[] Aspects(float[] heights, int columns)
    {
        var (width, height) = (columns - 2, (heights.Length / columns) - 2);
        var aspects = new float[width * height];
        for (var cell = 0; cell < aspects.Length; cell++)
        {
            var centre = (((cell / width) + 1) * columns) + (cell % width) + 1;
            double Side(int middle, int along) => (double)heights[middle - along] + (2.0 * heights[middle]) + heights[middle + along];
            var eastward = Side(centre - 1, columns) - Side(centre + 1, columns);
            var northward = Side(centre + columns, 1) - Side(centre - columns, 1);
            aspects[cell] = (eastward == 0 && northward == 0) || float.IsNaN(heights[centre])
                ? float.NaN
                : (float)(double.RadiansToDegrees(Math.Atan2(eastward, northward)) + 360) % 360;
        }

        return aspects;
    }
}

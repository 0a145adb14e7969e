using System.Numerics;

namespace AdsPipeline.Geo.Crowns;

/// <summary>The colour and pattern of light inside an object.</summary>
/// <param name="Colour">The mean, weighted by sunlight.</param>
/// <param name="Fading">From -1 to 1: the correlation of darkness with distance from the sun. A dome fades; flat ground does not.</param>
/// <param name="Grain">From 0 to 1: how far its edges run one way, as on a road, or on soil under logs and the shadows of stems.</param>
internal readonly record struct CrownInterior(Rgb Colour, double Light, double Fading, double Grain)
{
    public static CrownInterior Of(Canopy canopy, int top, ReadOnlySpan<Offset> cells, Moments moments, Vector2 shadows)
    {
        var (topRow, topColumn) = Math.DivRem(top, canopy.Columns);
        var (lights, columns, rows) = (canopy.Light, canopy.Columns, canopy.Rows);
        Rgb colour = default;
        double weights = 0, count = 0, sum = 0, squares = 0, alongLight = 0, xx = 0, xy = 0, yy = 0;
        foreach (var (x, y) in cells)
        {
            int column = topColumn + x, row = topRow + y, cell = (row * columns) + column;
            var light = lights[cell];
            if (float.IsNaN(light))
            {
                continue;
            }

            var weight = canopy.Sunlit(light) + 0.001f;
            colour += canopy.ColourAt(column, row) * weight;
            (weights, count, sum, squares) = (weights + weight, count + 1, sum + light, squares + (light * light));
            alongLight += light * (((x - moments.CentreX) * shadows.X) + ((y - moments.CentreY) * shadows.Y));
            if (column > 0 && row > 0 && column < columns - 1 && row < rows - 1)
            {
                double dx = lights[cell + 1] - lights[cell - 1], dy = lights[cell + columns] - lights[cell - columns];
                (xx, xy, yy) = double.IsNaN(dx + dy) ? (xx, xy, yy) : (xx + (dx * dx), xy + (dx * dy), yy + (dy * dy));
            }
        }

        if (count == 0)
        {
            return default;
        }

        // The small constants keep an even patch of colour, which has no pattern, at zero.
        double mean = sum / count, variance = (squares / count) - (mean * mean) + 1e-4;
        var fading = shadows == Vector2.Zero ? 0 : -alongLight / count / Math.Sqrt(variance * moments.VarianceAlong(shadows));
        var grain = double.Hypot(xx - yy, 2 * xy) / (xx + yy + (1e-4 * count));
        return new CrownInterior(colour * (float)(1 / weights), mean, Math.Clamp(fading, -1, 1), grain);
    }
}

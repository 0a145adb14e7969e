using System.Numerics;

namespace AdsPipeline.Geo.Crowns;

/// <summary>The four criteria of shape of Coggins et al. (2010), section 3.3, which names them without defining them.</summary>
/// <param name="Roundness">The share of the crown inside the circle of the same area and centre.</param>
/// <param name="EllipticFit">The share inside the ellipse of the same area, centre and second moments.</param>
/// <param name="LengthToWidth">The ratio of that ellipse's axes.</param>
internal readonly record struct CrownShape(double AreaM2, double Roundness, double EllipticFit, double LengthToWidth)
{
    public static CrownShape Of(ReadOnlySpan<Offset> cells, Moments moments, double cellM)
    {
        var (centreX, centreY, xx, xy, yy) = moments;
        double squaredRadius = cells.Length / Math.PI, ellipseLimit = squaredRadius * Math.Sqrt((xx * yy) - (xy * xy));
        int inCircle = 0, inEllipse = 0;
        foreach (var cell in cells)
        {
            double x = cell.X - centreX, y = cell.Y - centreY;
            inCircle += (x * x) + (y * y) <= squaredRadius ? 1 : 0;
            inEllipse += (yy * x * x) - (2 * xy * x * y) + (xx * y * y) <= ellipseLimit ? 1 : 0;
        }

        double mean = (xx + yy) / 2, spread = double.Hypot((xx - yy) / 2, xy), count = cells.Length;
        return new CrownShape(count * cellM * cellM, inCircle / count, inEllipse / count, Math.Sqrt((mean + spread) / (mean - spread)));
    }
}

/// <summary>The centre and covariance of a set of square cells.</summary>
internal readonly record struct Moments(double CentreX, double CentreY, double XX, double XY, double YY)
{
    public static Moments Of(ReadOnlySpan<Offset> cells)
    {
        const double WithinCell = 1.0 / 12;
        long x = 0, y = 0, xx = 0, xy = 0, yy = 0;
        foreach (var cell in cells)
        {
            x += cell.X;
            y += cell.Y;
            xx += (long)cell.X * cell.X;
            xy += (long)cell.X * cell.Y;
            yy += (long)cell.Y * cell.Y;
        }

        double count = cells.Length, meanX = x / count, meanY = y / count;
        return new Moments(
            meanX, meanY,
            (xx / count) - (meanX * meanX) + WithinCell, (xy / count) - (meanX * meanY), (yy / count) - (meanY * meanY) + WithinCell);
    }

    public double VarianceAlong(Vector2 unit) => (XX * unit.X * unit.X) + (2 * XY * unit.X * unit.Y) + (YY * unit.Y * unit.Y);
}

using AdsPipeline.Geo.Crowns;

namespace AdsPipeline.Tests.Geo.Crowns;

public class CrownShapeTests
{
    [Fact]
    public void Of_Disc_IsRoundAndElliptic()
    {
        var shape = ShapeOf((x, y) => double.Hypot(x, y) <= 40);
        Assert.Equal(Math.PI * 16, shape.AreaM2, 0.1);
        Assert.Equal(1, shape.Roundness, 0.01);
        Assert.Equal(1, shape.EllipticFit, 0.01);
        Assert.Equal(1, shape.LengthToWidth, 1e-9);
    }

    [Fact]
    public void Of_TiltedEllipse_MatchesClosedForms()
    {
        var shape = ShapeOf((x, y) => double.Hypot((x + y) / Math.Sqrt(2) / 60, (x - y) / Math.Sqrt(2) / 20) <= 1);
        Assert.Equal(3, shape.LengthToWidth, 0.03);
        Assert.Equal(1, shape.EllipticFit, 0.01);
        Assert.Equal(4 / Math.PI * Math.Atan(Math.Sqrt(1.0 / 3)), shape.Roundness, 0.01);
    }

    [Fact]
    public void Of_OneRowOfCells_HasItsLengthAsRatio() =>
        Assert.Equal(9, ShapeOf((x, y) => y == 0 && Math.Abs(x) <= 4).LengthToWidth, 1e-9);

    private static CrownShape ShapeOf(Func<int, int, bool> holds)
    {
        var steps = Enumerable.Range(-70, 141);
        var cells = steps.SelectMany(_ => steps, (x, y) => new Offset(x, y)).Where(cell => holds(cell.X, cell.Y)).ToArray();
        return CrownShape.Of(cells, Moments.Of(cells), 0.1);
    }
}

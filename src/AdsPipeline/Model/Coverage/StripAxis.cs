using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;

namespace AdsPipeline.Model.Coverage;

/// <summary>A part of a flight line, in kilometres from its western (else southern) end.</summary>
internal sealed record Stretch(double FromKm, double ToKm);

/// <summary>
/// A strip's own axes, in metres: along its flight line from the western (else southern) end, and across from that line.
/// The line is the axis of the strip's enclosing rectangle that has the strip's length.
/// </summary>
internal sealed class StripAxis
{
    private readonly Geometry strip;
    private readonly double east;
    private readonly double north;

    public StripAxis(byte[] wkb, double lengthKm)
    {
        strip = Wkb.Read(wkb);
        var corners = MinimumAreaRectangle.GetMinimumRectangle(strip).Coordinates;
        Coordinate Middle(int side) => new LineSegment(corners[side], corners[side + 1]).MidPoint;
        LineSegment[] axes = [new(Middle(0), Middle(2)), new(Middle(1), Middle(3))];
        var axis = axes.MinBy(one => Math.Abs(one.Length - (1000 * lengthKm)))!;
        var eastward = axis.P1.X - axis.P0.X;
        var isForward = (Math.Abs(eastward) > 1e-3 ? eastward : axis.P1.Y - axis.P0.Y) > 0;

        Line = isForward ? axis : new LineSegment(axis.P1, axis.P0);
        Width = axes.First(one => !ReferenceEquals(one, axis)).Length;
        east = (Line.P1.X - Line.P0.X) / Line.Length;
        north = (Line.P1.Y - Line.P0.Y) / Line.Length;
    }

    public LineSegment Line { get; }

    public double Width { get; }

    public Stretch Whole => new(0, Line.Length / 1000);

    public Coordinate At(double along, double across = 0) =>
        new(Line.P0.X + (along * east) - (across * north), Line.P0.Y + (along * north) + (across * east));

    /// <summary>A copy whose x runs along the line, and whose y runs across it.</summary>
    public Geometry ToAxes(Geometry shape) =>
        AffineTransformation.TranslationInstance(-Line.P0.X, -Line.P0.Y).Rotate(-north, east).Transform(shape);

    public LineSegment LineOf(Stretch part) => new(At(1000 * part.FromKm), At(1000 * part.ToKm));

    /// <summary>The part of the strip that lies beside a part of its line.</summary>
    public Geometry StripOf(Stretch part)
    {
        var from = 1000 * part.FromKm;
        var to = 1000 * part.ToKm;
        var box = Wkb.Factory.CreatePolygon([At(from, -Width), At(to, -Width), At(to, Width), At(from, Width), At(from, -Width)]);
        var pieces = Dissolve.Parts(OverlayNGRobust.Overlay(strip, box, SpatialFunction.Intersection)).ToArray();
        return pieces is [var only] ? only : Wkb.Factory.CreateMultiPolygon(pieces);
    }
}

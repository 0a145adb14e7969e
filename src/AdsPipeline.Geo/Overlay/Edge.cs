namespace AdsPipeline.Geo.Overlay;

/// <summary>A straight piece of a polygon's boundary, from its southern end to its northern.</summary>
/// <param name="Winding">How many more polygons lie just west of it than just east.</param>
/// <param name="Layer">The group of polygons that it belongs to, from 0.</param>
internal readonly record struct Edge(
    double XBottom, double Bottom, double XTop, double Top, int Winding, int Layer)
{
    public double West => double.MinNative(XBottom, XTop);

    public double East => double.MaxNative(XBottom, XTop);

    /// <summary>How far east it goes for each unit north.</summary>
    public double Slope => (XTop - XBottom) / (Top - Bottom);

    public double XAt(double y) => XBottom + ((XTop - XBottom) * ((y - Bottom) / (Top - Bottom)));
}

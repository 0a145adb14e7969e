namespace AdsPipeline.Geo.Overlay;

/// <summary>The ground between two northings, however far east and west.</summary>
internal readonly record struct LevelBand(double South, double North)
{
    public bool Reaches(in BoundingBox box) => box.North > South && box.South < North;
}

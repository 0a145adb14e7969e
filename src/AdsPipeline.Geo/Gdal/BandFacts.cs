namespace AdsPipeline.Geo.Gdal;

/// <summary>What one band of a raster says of itself.</summary>
/// <param name="Number">Counted from 1.</param>
/// <param name="Name">Its description, if it has one.</param>
/// <param name="Unit">The unit of its scaled values, as the file spells it; null if it states none.</param>
/// <param name="IsAlpha">Whether it only says which cells are transparent.</param>
internal sealed record BandFacts(int Number, string? Name, string? Unit, double Scale, double Offset, bool IsAlpha)
{
    public bool IsScaled => Scale != 1 || Offset != 0;

    /// <summary>What a stored number stands for. The no-data value is a stored number, so test for it first.</summary>
    public double ValueOf(double stored) => (stored * Scale) + Offset;

    public override string ToString() => Name is null ? $"{Number}" : $"{Number} ({Name})";
}

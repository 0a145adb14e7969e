namespace AdsPipeline.Geo.Gdal;

/// <summary>A field of numbers that is being read.</summary>
/// <param name="Position">Among the layer's fields.</param>
/// <param name="Place">Among the values that are read of each feature.</param>
internal readonly record struct NumericField(int Position, int Place, bool IsWhole);

/// <summary>Text that a file holds in a field of numbers.</summary>
internal readonly record struct MisfitCell(long Feature, int Place, string Text);

namespace AdsPipeline.Geo.Gdal;

/// <summary>GDAL's numbers for the types of raster cell.</summary>
internal enum CellType
{
    Byte = 1,
    UInt16 = 2,
    Int16 = 3,
    UInt32 = 4,
    Int32 = 5,
    Float32 = 6,
    Float64 = 7,
}

internal static class CellTypes
{
    public static CellType Of<T>()
        where T : unmanaged => default(T) switch
        {
            byte => CellType.Byte,
            ushort => CellType.UInt16,
            short => CellType.Int16,
            uint => CellType.UInt32,
            int => CellType.Int32,
            float => CellType.Float32,
            double => CellType.Float64,
            _ => throw new NotSupportedException($"A raster cannot hold {typeof(T).Name}."),
        };
}

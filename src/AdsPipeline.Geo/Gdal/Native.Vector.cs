using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Gdal;

internal static unsafe partial class Native
{
    public const int FieldInteger = 0, FieldReal = 2, FieldString = 4, FieldInteger64 = 12;
    public const int FieldIntegerList = 1, FieldStringList = 5, FieldInteger64List = 13;
    public const int LittleEndian = 1;

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint GDALDatasetExecuteSQL(DatasetHandle dataset, string sql, nint within, nint dialect);

    [LibraryImport(Library)]
    public static partial void GDALDatasetReleaseResultSet(DatasetHandle dataset, nint layer);

    [LibraryImport(Library)]
    public static partial int GDALDatasetGetLayerCount(DatasetHandle dataset);

    [LibraryImport(Library)]
    public static partial nint GDALDatasetGetLayer(DatasetHandle dataset, int index);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint GDALDatasetCreateLayer(DatasetHandle dataset, string name, nint crs, int geometryType, string?[] options);

    [LibraryImport(Library)]
    public static partial int GDALDatasetStartTransaction(DatasetHandle dataset, int force);

    [LibraryImport(Library)]
    public static partial int GDALDatasetCommitTransaction(DatasetHandle dataset);

    [LibraryImport(Library)]
    public static partial nint OGR_L_GetName(nint layer);

    [LibraryImport(Library)]
    public static partial nint OGR_L_GetFIDColumn(nint layer);

    [LibraryImport(Library)]
    public static partial int OGR_L_GetGeomType(nint layer);

    [LibraryImport(Library)]
    public static partial nint OGR_L_GetSpatialRef(nint layer);

    [LibraryImport(Library)]
    public static partial nint OGR_L_GetLayerDefn(nint layer);

    [LibraryImport(Library)]
    public static partial long OGR_L_GetFeatureCount(nint layer, int force);

    [LibraryImport(Library)]
    public static partial int OGR_L_GetExtent(nint layer, double* minXMaxXMinYMaxY, int force);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int OGR_L_SetAttributeFilter(nint layer, string? where);

    [LibraryImport(Library)]
    public static partial int OGR_L_SetIgnoredFields(nint layer, nint[] names);

    [LibraryImport(Library)]
    public static partial void OGR_L_ResetReading(nint layer);

    [LibraryImport(Library)]
    public static partial nint OGR_L_GetNextFeature(nint layer);

    [LibraryImport(Library)]
    public static partial int OGR_L_CreateField(nint layer, nint field, int approximate);

    [LibraryImport(Library)]
    public static partial int OGR_L_CreateFeature(nint layer, nint feature);

    [LibraryImport(Library)]
    public static partial int OGR_FD_GetFieldCount(nint definition);

    [LibraryImport(Library)]
    public static partial nint OGR_FD_GetFieldDefn(nint definition, int index);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int OGR_FD_GetFieldIndex(nint definition, string name);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint OGR_Fld_Create(string name, int type);

    [LibraryImport(Library)]
    public static partial void OGR_Fld_Destroy(nint field);

    [LibraryImport(Library)]
    public static partial nint OGR_Fld_GetNameRef(nint field);

    [LibraryImport(Library)]
    public static partial int OGR_Fld_GetType(nint field);

    [LibraryImport(Library)]
    public static partial nint OGR_F_Create(nint definition);

    [LibraryImport(Library)]
    public static partial void OGR_F_Destroy(nint feature);

    [LibraryImport(Library)]
    public static partial long OGR_F_GetFID(nint feature);

    [LibraryImport(Library)]
    public static partial int OGR_F_IsFieldSetAndNotNull(nint feature, int field);

    [LibraryImport(Library)]
    public static partial long OGR_F_GetFieldAsInteger64(nint feature, int field);

    [LibraryImport(Library)]
    public static partial double OGR_F_GetFieldAsDouble(nint feature, int field);

    [LibraryImport(Library)]
    public static partial nint OGR_F_GetFieldAsString(nint feature, int field);

    [LibraryImport(Library)]
    public static partial void OGR_F_SetFieldInteger64(nint feature, int field, long value);

    [LibraryImport(Library)]
    public static partial void OGR_F_SetFieldDouble(nint feature, int field, double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void OGR_F_SetFieldString(nint feature, int field, string value);

    [LibraryImport(Library)]
    public static partial nint OGR_F_GetGeometryRef(nint feature);

    [LibraryImport(Library)]
    public static partial int OGR_F_SetGeometryDirectly(nint feature, nint geometry);

    [LibraryImport(Library)]
    public static partial int OGR_G_CreateFromWkb(byte[] wkb, nint crs, out nint geometry, int length);

    [LibraryImport(Library)]
    public static partial int OGR_G_CreateFromWkt(byte** wkt, nint crs, out nint geometry);

    [LibraryImport(Library)]
    public static partial void OGR_G_DestroyGeometry(nint geometry);

    [LibraryImport(Library)]
    public static partial void OGR_G_FlattenTo2D(nint geometry);

    [LibraryImport(Library)]
    public static partial int OGR_G_HasCurveGeometry(nint geometry, int lookForNonLinear);

    [LibraryImport(Library)]
    public static partial nint OGR_G_GetLinearGeometry(nint geometry, double maxStepDegrees, nint options);

    [LibraryImport(Library)]
    public static partial int OGR_G_WkbSize(nint geometry);

    [LibraryImport(Library)]
    public static partial int OGR_G_ExportToWkb(nint geometry, int byteOrder, [Out] byte[] wkb);

    [LibraryImport(Library)]
    public static partial int OGR_GT_Flatten(int geometryType);
}

using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Geo.Gdal;

namespace AdsPipeline.Model.Sources;

/// <summary>
/// Finds the tables of a source that hold places: files, a workbook's sheets, and a database's tables without
/// geometry. Any other table is added to those that the source has skipped.
/// </summary>
internal sealed class TableSearch(OpenSource source, GeometryColumns columns)
{
    private const string HiddenSheet = "a hidden sheet";
    private const int LongestFieldName = 32;

    private string? GivenCrs => source.File.Settings.Crs;

    public List<(VectorLayer Layer, string Name)> InFile(SourcePart part)
    {
        var stem = Path.GetFileNameWithoutExtension(part.Name);
        var isWanted = source.Wants(stem);
        if (isWanted && GeoParquetLayer.TryOpen(part) is { } shapes)
        {
            return [(shapes, part.Name)];
        }

        var file = isWanted || DataFiles.IsWorkbook(part.Path) ? TableFile.Read(part.Name, part.Path) : null;
        if (file is not null && (file.Worksheets.Count > 1 || !isWanted)
            && InWorkbook(file, part, isWanted) is { Count: > 0 } sheets)
        {
            return sheets;
        }

        if (file is null || !isWanted)
        {
            source.Skipped.Add(new(stem, part.Name, OpenSource.NotWanted));
            return [];
        }

        // A table that is the whole source must have places. Beside other data it may be a list of codes.
        var layer = source.Vectors.Count + source.Tables.Count == 1
            ? TableLayer.Read(file, stem, part, columns, GivenCrs)
            : TableLayer.TryRead(file, stem, part, columns, GivenCrs);
        return Found(layer, new(stem, part.Name, OpenSource.NoGeometry, Fields: ColumnsOf(file)) { IsFile = true });
    }

    /// <summary>A .txt file is far more often a readme than a table, and is then passed over in silence.</summary>
    public List<(VectorLayer Layer, string Name)> InText(SourcePart part)
    {
        var stem = Path.GetFileNameWithoutExtension(part.Name);
        if (!source.Wants(stem) || DataFiles.IsDocument(part.Path) || TextOf(part) is not { } file)
        {
            return [];
        }

        var fields = ColumnsOf(file);
        var hasPlaces = file.HasColumns([columns.X, columns.Y]) || columns.AreAmong(fields);
        var layer = hasPlaces ? TableLayer.TryRead(file, stem, part, columns, GivenCrs) : null;
        var isProse = fields.Count < 3 || fields.Any(field => field.Length > LongestFieldName);
        return layer is null && isProse
            ? []
            : Found(layer, new(stem, part.Name, OpenSource.NoGeometry, Fields: fields));
    }

    public List<(VectorLayer Layer, string Name)> InDatabase(GdalLayer table, SourcePart part, string place)
    {
        var layer = source.Wants(table.Name) && columns.AreAmong(table.Fields)
            ? TableLayer.TryRead(TableFile.Of(place, AsSheet(table)), table.Name, part, columns, GivenCrs)
            : null;
        return Found(layer, new(table.Name, place, OpenSource.NoGeometry, table.StatedCount, table.Fields));
    }

    private static Sheet AsSheet(GdalLayer table)
    {
        static Cell CellOf(object? value) => value switch
        {
            long whole => new(ValueText.Exact(whole), whole),
            double number => new(ValueText.Exact(number), number),
            _ => new(CellText.Text(value)),
        };

        var header = new SheetRow(-1, [.. table.Fields.Select(field => new Cell(field))]);
        var rows = table.Read([.. Enumerable.Range(0, table.Fields.Count)])
            .Select(row => new SheetRow((int)row.Id, Array.ConvertAll(row.Values, CellOf)))
            .Where(row => row.FilledCells > 0);
        return new([header, .. rows]);
    }

    private static TableFile? TextOf(SourcePart part)
    {
        try
        {
            return TableFile.Read(part.Name, part.Path);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>None for text that is no table.</summary>
    private static IReadOnlyList<string> ColumnsOf(TableFile file)
    {
        try
        {
            return UserTable.Read(file).Columns;
        }
        catch (InputException)
        {
            return [];
        }
    }

    /// <summary>Each sheet with places is a layer. If there is none, nothing is accounted for.</summary>
    private List<(VectorLayer Layer, string Name)> InWorkbook(TableFile workbook, SourcePart part, bool isWhollyWanted)
    {
        var found = new List<(VectorLayer Layer, string Name)>();
        var skipped = new List<SkippedLayer>();
        foreach (var sheet in workbook.Worksheets)
        {
            var name = sheet.Name!;
            var place = $"{part.Name}, sheet '{name}'";
            var file = TableFile.Of(part.Name, sheet);
            var isNamed = source.File.Settings.Layers.Count > 0 && source.Wants(name);
            var isRead = isNamed || (isWhollyWanted && !sheet.IsHidden);
            if (isRead && TableLayer.TryRead(file, name, part, columns, GivenCrs) is { } layer)
            {
                found.Add((layer, place));
            }
            else
            {
                var reason = isRead ? OpenSource.NoGeometry : isWhollyWanted ? HiddenSheet : OpenSource.NotWanted;
                skipped.Add(new(name, place, reason, Fields: ColumnsOf(file)));
            }
        }

        source.Skipped.AddRange(found.Count > 0 ? skipped : []);
        return found;
    }

    private List<(VectorLayer Layer, string Name)> Found(TableLayer? layer, SkippedLayer otherwise)
    {
        if (layer is null)
        {
            source.Skipped.Add(otherwise);
            return [];
        }

        return [(layer, otherwise.Place)];
    }
}

using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml.Linq;
using AdsPipeline.Engine.Tabular;
using CsCheck;
using DuckDB.NET.Data;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace AdsPipeline.Tests.Tabular;

public sealed class UserTableTests : IDisposable
{
    private static readonly (string, double)[] Plots = [("Cañon", 1234.5), ("b", -2)];

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("ads [x]'");

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData("plot,area_ha\nCañon,1234.5\nb,-2")]
    [InlineData("plot,area_ha\r\nCañon,1234.5\r\n\r\n  \r\nb,-2\r\n,\r\n")]
    [InlineData("plot,area_ha\rCañon,1234.5\rb,-2\r")]
    [InlineData("plot;area_ha\nCañon;1234,5\nb;-2\n")]
    [InlineData("plot;area_ha\nCañon;1.234,5\nb;\u22122\n")]
    [InlineData("plot\tarea_ha\nCañon\t1\u00A0234,5\nb\t-2\n")]
    [InlineData("sep=;\nplot;area_ha\nCañon;1234.5\nb;-2\n")]
    [InlineData("Plots, 2024\n\nPlot,all\n PLOT , Area (ha) ,\n\"Cañon\", \"1,234.5\",\nb, -2.0,\nTotal,1232.5,\n")]
    [InlineData("# exported, by hand\nhectares,note,plot\n1.2345E+3,5\" tree,Cañon\n-２,\"two\nlines\",b\n")]
    public void Read_AnyLayout_GivesTheSameRows(string text) => Assert.Equal(Plots, ReadPlots(Save(text)));

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void Read_AnyEncoding_GivesTheSameRows(int codePage, bool withMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] bytes = [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes("plot,area_ha\nCañon,1234.5\nb,-2")];
        Assert.Equal(Plots, ReadPlots(Save(bytes)));
    }

    [Fact]
    public void Decode_Utf8WithOneWindowsByte_KeepsBoth() => Assert.Equal("ñé", TextFile.Decode([0xC3, 0xB1, 0xE9], "a.csv"));

    [Theory]
    [InlineData("a,b\n1.234,1", 1.234)]
    [InlineData("a,b\n\"1,234\",0.5", 1234)]
    [InlineData("a;b\n1,234;0,5", 1.234)]
    [InlineData("a;b\n1.234;0,5", 1234)]
    [InlineData("a;b\n1.234;1\n0.125;1", 1.234)]
    [InlineData("a;b\n1.234;1\n1.234.567;1", 1234)]
    [InlineData("a\n12,5\n3", 12.5)]
    public void Number_OtherCellsProveTheDecimalMark_FollowsThem(string text, double expected) =>
        Assert.Equal(expected, UserTable.Read(Save(text), "a").Rows[0].Number("a"));

    [Theory]
    [InlineData("plot;area_ha\na;1.234", "row 2, column 'area_ha': '1.234' could mean 1.234 or 1234")]
    [InlineData("plot,area_ha\na,\"1,234\"", "could mean 1234 or 1.234")]
    [InlineData("plot,area_ha\na,12,5", "row 2: 3 values under 2 column names")]
    [InlineData("Title\n\nplot,Area ha\n\"a\nb\",1\n\nc,12 ha", "row 7, column 'Area ha': '12 ha' is not a number")]
    [InlineData("plot,area_ha\na,1e999", "not a number")]
    [InlineData("plot,area_ha\na,Infinity", "not a number")]
    [InlineData("plot,area_ha\na,NA", "the cell says 'NA'")]
    [InlineData("plot,area_ha\na", "the cell is empty")]
    [InlineData("area_ha,plot\n1,\"a\n2,b\n3,c", "row 2: a quotation mark is never closed")]
    [InlineData("plot,acres\na,1", "no column 'area_ha' or 'hectares'. The columns found are: plot, acres")]
    [InlineData("plot,area_ha,AREA_HA\na,1,2", "columns 2 and 3 are both named")]
    [InlineData("\n\n", "is empty")]
    [InlineData("GIF89a\0\0\0", "not a text file")]
    [InlineData("PK\u0003\u0004cut", "not a readable Excel workbook")]
    [InlineData("PAR1cut", "not a readable Parquet file")]
    public void Read_Fault_NamesFileAndCause(string text, string expected)
    {
        var path = Save(text);
        var message = Assert.Throws<InputException>(() => ReadPlots(path)).Message;
        Assert.StartsWith(path, message);
        Assert.Contains(expected, message);
    }

    [Fact]
    public void Read_NoRequiredColumns_SkipsTheTitle()
    {
        var table = UserTable.Read(Save("Survey, spring\nyear;trees;flown\n2020,0;1,5;Yes\n2021;;no\n"));
        Assert.Equal(["year", "trees", "flown"], table.Columns);
        Assert.Equal([2020, 2021], table.Rows.Select(row => row.Integer("year")));
        Assert.Equal([1.5, null], table.Rows.Select(row => row.OptionalNumber("trees")));
        Assert.Equal([true, false], table.Rows.Select(row => row.Boolean("flown")));
        Assert.Null(table.Rows[0].OptionalNumber("absent"));
        Assert.Contains("not a whole number", Assert.Throws<InputException>(() => table.Rows[0].Integer("trees")).Message);
    }

    [Fact]
    public void Read_Workbook_FindsTheSheetAndHeader()
    {
        object[][] data = [["Plots"], [], ["", "Plot", "Area (ha)"], ["", "Cañon", 1234.5], [], ["", "b", "-2"]];
        var path = SaveWorkbook([["Read me"]], data);
        Assert.Equal(Plots, ReadPlots(path));
        Assert.Equal([4, 6], UserTable.Read(path, "plot").Rows.Select(row => row.Line));
        Assert.Contains("sheets 'S1' and 'S2'", Assert.Throws<InputException>(() => ReadPlots(SaveWorkbook(data, data))).Message);
    }

    [Fact]
    public void OptionalPercent_TypedOrShownAsAPercentage_IsInPercent()
    {
        var path = Path.Combine(folder.FullName, "rules.xlsx");
        var asPercent = new OpenXmlConfiguration { DynamicColumns = [new("shown") { Format = "0.0%" }] };
        MiniExcel.SaveAs(path, new[] { new { shown = 0.155, typed = "15.5%", plain = 15.5 } }, configuration: asPercent);
        var table = UserTable.Read(path);
        Assert.Equal([15.5, 15.5, 15.5], table.Columns.Select(table.Rows[0].OptionalPercent));
        Assert.Equal(0.155, table.Rows[0].Number("shown"));
    }

    [Fact]
    public void Read_Parquet_GivesTheSameRows()
    {
        var path = Path.Combine(folder.FullName, "plots.parquet");
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = "COPY (FROM (VALUES ('Cañon', 1234.5::DOUBLE, 1.234), ('b', -2, NULL)) t(Plot, area_ha, rate)) "
            + $"TO '{path.Replace("'", "''")}'";
        command.ExecuteNonQuery();
        Assert.Equal(Plots, ReadPlots(path));
        Assert.Equal([1.234, null], UserTable.Read(path).Rows.Select(row => row.OptionalNumber("rate")));
    }

    [Fact]
    public void Read_WhatRowWriterWrote_RoundTrips()
    {
        var text = Gen.String[Gen.Char["ab,;\t\"\n é"], 0, 8].Where(middle => !middle.Contains("  "))
            .Select(middle => $"<{middle}>");
        Gen.Select(text, Gen.Double.Where(double.IsFinite)).Array[1, 5].Sample(
            rows =>
            {
                var csv = new StringWriter();
                RowWriter.Write(csv, RowFormat.Csv, ["plot", "area_ha"], rows.Select(row => new object[] { row.Item1, row.Item2 }));
                Assert.Equal(rows, ReadPlots(Save(csv.ToString())));
            },
            seed: "0000000000aa",
            threads: 1);
    }

    private static (string, double)[] ReadPlots(string path) =>
        [.. UserTable.Read(path, "plot", "area_ha|hectares").Rows.Select(row => (row.Text("plot"), row.Number("area_ha")))];

    private string Save(string text) => Save(Encoding.UTF8.GetBytes(text));

    private string Save(byte[] bytes)
    {
        var path = Path.Combine(folder.FullName, "table.csv");
        File.WriteAllBytes(path, bytes);
        return path;
    }

    private string SaveWorkbook(params object[][][] sheets)
    {
        XNamespace main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        XNamespace links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        XNamespace package = "http://schemas.openxmlformats.org/package/2006/relationships";
        var path = Path.Combine(folder.FullName, $"{Guid.NewGuid()}.xlsx");
        using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
        var numbers = Enumerable.Range(1, sheets.Length).ToList();
        Add("xl/workbook.xml", new XElement(main + "workbook", new XElement(main + "sheets", numbers.Select(n => new XElement(
            main + "sheet", new XAttribute("name", $"S{n}"), new XAttribute("sheetId", n), new XAttribute(links + "id", $"r{n}"))))));
        Add("xl/_rels/workbook.xml.rels", new XElement(package + "Relationships", numbers.Select(n => new XElement(
            package + "Relationship",
            new XAttribute("Id", $"r{n}"),
            new XAttribute("Type", $"{links}/worksheet"),
            new XAttribute("Target", $"worksheets/sheet{n}.xml")))));
        foreach (var n in numbers)
        {
            var rows = sheets[n - 1].Select((row, r) => new XElement(main + "row", new XAttribute("r", r + 1), row.Select(Cell)));
            Add($"xl/worksheets/sheet{n}.xml", new XElement(main + "worksheet", new XElement(main + "sheetData", rows)));
        }

        return path;

        XElement Cell(object value) => value is double number
            ? new XElement(main + "c", new XElement(main + "v", number.ToString(CultureInfo.InvariantCulture)))
            : new XElement(main + "c", new XAttribute("t", "inlineStr"), new XElement(main + "is", new XElement(main + "t", value)));

        void Add(string name, XElement content)
        {
            using var entry = zip.CreateEntry(name).Open();
            content.Save(entry, SaveOptions.DisableFormatting);
        }
    }
}

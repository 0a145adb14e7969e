using System.Text;
using AdsPipeline.Report.Assets;
using AdsPipeline.Report.Queries;

namespace AdsPipeline.Report;

/// <summary>Writes the page: its HTML, then the kept parts and the scripts, which are copied byte for byte.</summary>
internal static class PageFile
{
    private const int BufferBytes = 1 << 16;

    public static void Write(string path, string html, string facts, Datasets data, PageMaps maps)
    {
        using var page = File.Create(path, BufferBytes);
        Add(page, html);
        Add(page, $"<script type=\"application/json\" id=\"facts\">{facts}</script>\n");
        Add(page, $"<script type=\"application/json\" id=\"data\">{data.ToJson()}</script>\n");
        maps.First.ForEach(map => AddMap(page, map));
        foreach (var name in ReportAssets.ScriptNames)
        {
            AddScript(page, "", ReportAssets.Open(name));
        }

        // The first map is drawn while these are still being read.
        maps.Later.ForEach(map => AddMap(page, map));
        AddScript(page, "", ReportAssets.Open(ReportAssets.ChartLibraryName));
        Add(page, "</body>\n</html>\n");
    }

    private static void Add(Stream page, string text) => page.Write(Encoding.UTF8.GetBytes(text));

    private static void AddMap(Stream page, PageMap map) =>
        AddScript(page, $" type=\"application/json\" data-map=\"{map.Name}\"", File.OpenRead(map.Path));

    private static void AddScript(Stream page, string attributes, Stream content)
    {
        using (content)
        {
            Add(page, $"<script{attributes}>");
            content.CopyTo(page);
            Add(page, "</script>\n");
        }
    }
}

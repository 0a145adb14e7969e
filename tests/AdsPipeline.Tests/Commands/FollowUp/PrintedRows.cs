using System.Text.Json;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Commands.FollowUp;

internal static class PrintedRows
{
    public static JsonElement Json(params string[] args) =>
        JsonElement.Parse(Adspipe.Run([.. args, "--format", "json"]).Succeeded().Output);

    public static List<JsonElement> Of(params string[] args) => [.. Json(args).EnumerateArray()];

    public static double Number(this JsonElement row, string column) => row.GetProperty(column).GetDouble();

    public static string Text(this JsonElement row, string column) => row.GetProperty(column).GetString();

    public static string Write(this TempFolder folder, string name, string text)
    {
        File.WriteAllText(folder[name], text);
        return folder[name];
    }
}

using AdsPipeline.Engine;

namespace AdsPipeline.Report.Shapes;

/// <summary>JSON that can be copied into a script element of the page as it is.</summary>
internal static class ScriptJson
{
    public static string Write(object value) => Escape(Json.Write(value));

    public static void Save(string path, object value) => File.WriteAllText(path, Write(value));

    /// <summary>In JSON a &lt; is always in a string, where its escape means the same. Without one, nothing can end the element.</summary>
    public static string Escape(string json) => json.Replace("<", "\\u003c");
}

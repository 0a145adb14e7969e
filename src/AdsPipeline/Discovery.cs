using System.Reflection;

namespace AdsPipeline;

/// <summary>Stages, settings sections and commands register by existing, so that adding one touches no other file.</summary>
internal static class Discovery
{
    public static IEnumerable<Type> Types(Assembly assembly) =>
        assembly.GetTypes().Where(type => !type.IsAbstract).OrderBy(type => type.FullName, StringComparer.Ordinal);

    public static List<T> Instances<T>() =>
        [.. Types(typeof(T).Assembly).Where(type => type.IsAssignableTo(typeof(T))).Select(Activator.CreateInstance).Cast<T>()];
}

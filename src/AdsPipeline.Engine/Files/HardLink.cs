using System.Runtime.InteropServices;
using System.Text;

namespace AdsPipeline.Engine.Files;

internal static class HardLink
{
    /// <summary>Gives a file a second name, which takes no room. Where the file system cannot, it is copied.</summary>
    public static void CreateOrCopy(string existing, string name)
    {
        var isLinked = OperatingSystem.IsWindows()
            ? CreateHardLinkW(name, existing, IntPtr.Zero)
            : Link(Encoding.UTF8.GetBytes(existing + '\0'), Encoding.UTF8.GetBytes(name + '\0')) == 0;
        if (!isLinked)
        {
            File.Copy(existing, name);
        }
    }

    [DllImport("libc", EntryPoint = "link")]
    private static extern int Link(byte[] existing, byte[] name);

    [DllImport("kernel32", CharSet = CharSet.Unicode)]
    private static extern bool CreateHardLinkW(string name, string existing, IntPtr security);
}

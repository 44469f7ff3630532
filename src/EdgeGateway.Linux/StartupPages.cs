using System.Globalization;
using System.Runtime.InteropServices;

namespace EdgeGateway.Linux;

/// <summary>Starting touches most of the program's file, and the daemon then needs a fraction of it for days.</summary>
internal static partial class StartupPages
{
    private const int DontNeed = 4;

    /// <summary>Unmaps the pages of program and libraries that are as their files have them. Those that are needed come back on use.</summary>
    public static void Release()
    {
        string[] mapping = [];
        foreach (var fields in File.ReadLines("/proc/self/smaps").Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)))
        {
            mapping = fields[0].EndsWith(':') ? mapping : fields;

            // A read-only mapping with anonymous pages was relocated, and those would be lost.
            if (fields is ["Anonymous:", "0", _] && mapping is [var range, "r--p" or "r-xp", _, _, _, ['/', ..]])
            {
                var ends = Array.ConvertAll(range.Split('-'), hex => nuint.Parse(hex, NumberStyles.HexNumber, CultureInfo.InvariantCulture));
                _ = Madvise(ends[0], ends[1] - ends[0], DontNeed);
            }
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Madvise(nuint start, nuint length, int advice);
}

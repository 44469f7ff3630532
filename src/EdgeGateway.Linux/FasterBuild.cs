using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace EdgeGateway.Linux;

/// <summary>
/// Native AOT fixes its instructions when it compiles, and x64 processors without AVX2 are still sold. So the program is
/// built for any of them, and hands over to a second build beside it where the processor can run that.
/// </summary>
internal static partial class FasterBuild
{
    public const string Suffix = "-avx2";

    /// <summary>Returns only if this process is the one to go on. The successor keeps its id, so systemd sees one process.</summary>
    public static void HandOver(string[] arguments)
    {
        if (X86Base.IsSupported && Environment.ProcessPath + Suffix is var path && File.Exists(path) && HasLevel3())
        {
            _ = Execv(path, [Environment.GetCommandLineArgs()[0], .. arguments, null]);
        }
    }

    /// <summary>x86-64-v3: FMA, MOVBE, OSXSAVE, AVX and F16C; BMI1, AVX2 and BMI2; LZCNT.</summary>
    private static bool HasLevel3()
    {
        const int Basic = (1 << 12) | (1 << 22) | (1 << 27) | (1 << 28) | (1 << 29), Structured = (1 << 3) | (1 << 5) | (1 << 8), Extended = 1 << 5;
        return X86Base.CpuId(0, 0).Eax >= 7
            && (X86Base.CpuId(1, 0).Ecx & Basic) == Basic
            && (X86Base.CpuId(7, 0).Ebx & Structured) == Structured
            && (X86Base.CpuId(unchecked((int)0x8000_0001), 0).Ecx & Extended) == Extended;
    }

    [LibraryImport("libc", EntryPoint = "execv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Execv(string path, string?[] arguments);
}

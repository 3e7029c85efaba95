<Project Sdk="Microsoft.NET.Sdk">
  <!-- Fetches ILCompiler, and lists where it and the SDK's C# compiler are. -->
  <PropertyGroup>
    <TargetFramework>net10.0</TargetFramework>
    <NuGetAudit>false</NuGetAudit>
    <IlcPackage>runtime.$(NETCoreSdkPortableRuntimeIdentifier).microsoft.dotnet.ilcompiler</IlcPackage>
    <!-- Exactly this one: what it needs of a core library is internal to .NET, and may change in any release. -->
    <IlcVersion>10.0.12</IlcVersion>
  </PropertyGroup>
  <ItemGroup>
    <PackageDownload Include="$(IlcPackage)" Version="[$(IlcVersion)]" />
  </ItemGroup>
  <Target Name="Locate">
    <WriteLinesToFile
      File="compilers.txt"
      Lines="$(RoslynTargetsPath)/bincore/csc.dll;$(NuGetPackageRoot)/$(IlcPackage)/$(IlcVersion)/tools" />
  </Target>
</Project>

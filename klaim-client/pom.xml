<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.klaim</groupId>
    <artifactId>klaim-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>klaim-client</artifactId>
  <description>The tuple spaces of a running net, for Java programs outside its cluster.</description>

  <properties>
    <module.name>org.klaim.client</module.name>
  </properties>

  <!-- Its tests need hosts, and are in klaim-net beside the contract that every Space must pass. -->
  <dependencies>
    <dependency>
      <groupId>org.klaim</groupId>
      <artifactId>klaim-runtime</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>

<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>widehash</groupId>
    <artifactId>widehash-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>widehash-spark</artifactId>
  <description>widehash's functions for Spark 3.5 and later, in one jar</description>

  <dependencies>
    <dependency>
      <groupId>widehash</groupId>
      <artifactId>widehash</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- The oldest Spark. The code names no Scala type, so one jar serves 2.12 and 2.13. -->
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.12</artifactId>
      <version>3.5.10</version>
      <scope>provided</scope>
      <exclusions>
        <exclusion>
          <groupId>org.apache.hadoop</groupId>
          <artifactId>*</artifactId>
        </exclusion>
        <exclusion>
          <groupId>org.rocksdb</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <!-- Or a second build would add the core to a jar that has its older classes. -->
          <forceCreation>true</forceCreation>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <configuration>
          <dependencyReducedPomLocation>${project.build.directory}/pom.xml</dependencyReducedPomLocation>
          <filters>
            <filter>
              <artifact>widehash:widehash</artifact>
              <includes>
                <include>widehash/**</include>
              </includes>
            </filter>
          </filters>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>

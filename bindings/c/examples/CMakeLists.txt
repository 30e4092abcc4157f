# Builds declarations.c against the installed library, in both of its forms.
#
#     cmake -S bindings/c/examples -B build -DCMAKE_PREFIX_PATH=$HOME/.local && cmake --build build

cmake_minimum_required(VERSION 3.13)
project(simdcss-examples C)

find_package(simdcss 0.1 REQUIRED)

add_executable(declarations declarations.c)
target_link_libraries(declarations PRIVATE simdcss::simdcss)

add_executable(declarations-static declarations.c)
target_link_libraries(declarations-static PRIVATE simdcss::static)
